format: 1
filter:
  initial: dock
  states:
    dock: {outputs: [fast], next: {"floor:red": dock_1, "floor:grey": hall, "floor:white": hall_3, "tags:t1": hall_4}}
    dock_1: {outputs: [fast], next: {"floor:grey": hall, "floor:white": hall_3, "tags:t1": hall_5}}
    hall: {outputs: [fast], next: {"floor:red": dock_6, "floor:white": hall_7, "floor:blue": ward, "tags:t1": dock+hall, "tags:t7": ward_10}}
    hall_3: {outputs: [fast], next: {"floor:red": dock_6, "floor:grey": hall_11, "floor:blue": ward, "tags:t1": dock+hall_12, "tags:t7": ward_13}}
    hall_4: {outputs: [fast], next: {"floor:grey": hall_14, "floor:white": hall_15}}
    hall_5: {outputs: [fast], next: {"floor:grey": hall_14, "floor:white": hall_15}}
    dock_6: {outputs: [fast], next: {"tags:t1": dock_16}}
    hall_7: {outputs: [fast], next: {"floor:red": dock_17, "floor:grey": hall_18, "floor:blue": ward_19, "tags:t1": dock+hall_20, "tags:t7": ward_21}}
    ward: {outputs: [slow], next: {"tags:t7": ward_22}}
    dock+hall: {outputs: [fast], next: {"floor:red": dock_23, "floor:white": hall_15, "floor:blue": ward_24, "tags:t1": dock_25, "tags:t7": ward_26}}
    ward_10: {outputs: [slow], next: {"floor:blue": ward_22}}
    hall_11: {outputs: [fast], next: {"floor:red": dock_17, "floor:white": hall_27, "floor:blue": ward_19, "tags:t1": dock+hall_28, "tags:t7": ward_29}}
    dock+hall_12: {outputs: [fast], next: {"floor:red": dock_23, "floor:grey": hall_14, "floor:blue": ward_24, "tags:t1": dock_30, "tags:t7": ward_31}}
    ward_13: {outputs: [slow], next: {"floor:blue": ward_22}}
    hall_14: {outputs: [fast], next: {"floor:red": dock_32, "floor:white": hall_15, "floor:blue": ward_24, "tags:t1": dock_25, "tags:t7": ward_26}}
    hall_15: {outputs: [fast], next: {"floor:red": dock_32, "floor:grey": hall_14, "floor:blue": ward_24, "tags:t1": dock_30, "tags:t7": ward_31}}
    dock_16: {outputs: [fast], next: {"floor:grey": hall, "floor:white": hall_3, "tags:t1": hall_5}}
    dock_17: {outputs: [fast], next: {"tags:t1": dock_1}}
    hall_18: {outputs: [fast], next: {"floor:red": dock_32, "floor:white": hall_33, "floor:blue": ward_24, "tags:t1": dock+hall_34, "tags:t7": ward_26}}
    ward_19: {outputs: [slow], next: {"tags:t7": ward_35}}
    dock+hall_20: {outputs: [fast], next: {"floor:red": dock_36, "floor:grey": hall_14, "floor:blue": ward_24, "tags:t1": dock_30, "tags:t7": ward_31}}
    ward_21: {outputs: [slow], next: {"floor:blue": ward_35}}
    ward_22: {outputs: [slow], next: {"floor:grey": hall_37, "floor:white": hall_38, "tags:t7": hall_39}}
    dock_23: {outputs: [fast], next: {"floor:grey": hall, "floor:white": hall_3, "tags:t1": dock+hall_40}}
    ward_24: {outputs: [slow], next: {"floor:grey": hall_41, "floor:white": hall_42, "tags:t7": hall+ward}}
    dock_25: {outputs: [fast], next: {"floor:red": dock_1}}
    ward_26: {outputs: [slow], next: {"floor:blue": ward_35}}
    hall_27: {outputs: [fast], next: {"floor:red": dock_32, "floor:grey": hall_44, "floor:blue": ward_24, "tags:t1": dock+hall_45, "tags:t7": ward_31}}
    dock+hall_28: {outputs: [fast], next: {"floor:red": dock_36, "floor:white": hall_15, "floor:blue": ward_24, "tags:t1": dock_25, "tags:t7": ward_26}}
    ward_29: {outputs: [slow], next: {"floor:blue": ward_35}}
    dock_30: {outputs: [fast], next: {"floor:red": dock_1}}
    ward_31: {outputs: [slow], next: {"floor:blue": ward_35}}
    dock_32: {outputs: [fast], next: {"floor:grey": hall_46, "floor:white": hall_47, "tags:t1": dock+hall_48}}
    hall_33: {outputs: [fast], next: {"floor:red": dock_32, "floor:grey": hall_44, "floor:blue": ward_24, "tags:t1": dock+hall_45, "tags:t7": ward_31}}
    dock+hall_34: {outputs: [fast], next: {"floor:red": dock_36, "floor:white": hall_15, "floor:blue": ward_24, "tags:t1": dock_25, "tags:t7": ward_26}}
    ward_35: {outputs: [slow], next: {"floor:grey": hall_37, "floor:white": hall_38, "tags:t7": hall_39}}
    dock_36: {outputs: [fast], next: {"floor:grey": hall, "floor:white": hall_3, "tags:t1": dock+hall_40}}
    hall_37: {outputs: [fast], next: {"floor:red": dock_6, "floor:white": hall_49, "floor:blue": ward, "tags:t1": dock_50, "tags:t7": hall+ward_51}}
    hall_38: {outputs: [fast], next: {"floor:red": dock_6, "floor:grey": hall_52, "floor:blue": ward, "tags:t1": dock_53, "tags:t7": hall+ward_54}}
    hall_39: {outputs: [fast], next: {"floor:grey": hall_14, "floor:white": hall_15}}
    dock+hall_40: {outputs: [fast], next: {"floor:grey": hall_44, "floor:white": hall_33, "tags:t1": hall_5}}
    hall_41: {outputs: [fast], next: {"floor:white": hall_55, "tags:t7": hall_56}}
    hall_42: {outputs: [fast], next: {"floor:grey": hall_57, "tags:t7": hall_58}}
    hall+ward: {outputs: [slow], next: {"floor:grey": hall_59, "floor:white": hall_60, "tags:t7": hall_39}}
    hall_44: {outputs: [fast], next: {"floor:red": dock_32, "floor:white": hall_33, "floor:blue": ward_24, "tags:t1": dock+hall_34, "tags:t7": ward_26}}
    dock+hall_45: {outputs: [fast], next: {"floor:red": dock_36, "floor:grey": hall_14, "floor:blue": ward_24, "tags:t1": dock_30, "tags:t7": ward_31}}
    hall_46: {outputs: [fast], next: {"floor:white": hall_61, "tags:t1": hall_56}}
    hall_47: {outputs: [fast], next: {"floor:grey": hall_62, "tags:t1": hall_58}}
    dock+hall_48: {outputs: [fast], next: {"floor:grey": hall_18, "floor:white": hall_27, "tags:t1": hall_5}}
    hall_49: {outputs: [fast], next: {"floor:red": dock_17, "floor:grey": hall_59, "floor:blue": ward_19, "tags:t1": dock_63, "tags:t7": hall+ward_64}}
    dock_50: {outputs: [fast], next: {"floor:red": dock_16}}
    hall+ward_51: {outputs: [slow], next: {"floor:red": dock_32, "floor:white": hall_15, "floor:blue": ward_65, "tags:t1": dock_25, "tags:t7": ward_26}}
    hall_52: {outputs: [fast], next: {"floor:red": dock_17, "floor:white": hall_60, "floor:blue": ward_19, "tags:t1": dock_66, "tags:t7": hall+ward_67}}
    dock_53: {outputs: [fast], next: {"floor:red": dock_16}}
    hall+ward_54: {outputs: [slow], next: {"floor:red": dock_32, "floor:grey": hall_14, "floor:blue": ward_65, "tags:t1": dock_30, "tags:t7": ward_31}}
    hall_55: {outputs: [fast], next: {"floor:grey": hall_37, "tags:t7": hall_15}}
    hall_56: {outputs: [fast], next: {"floor:red": dock_32, "floor:white": hall_15, "floor:blue": ward_24, "tags:t1": dock_25, "tags:t7": ward_26}}
    hall_57: {outputs: [fast], next: {"floor:white": hall_38, "tags:t7": hall_14}}
    hall_58: {outputs: [fast], next: {"floor:red": dock_32, "floor:grey": hall_14, "floor:blue": ward_24, "tags:t1": dock_30, "tags:t7": ward_31}}
    hall_59: {outputs: [fast], next: {"floor:red": dock_32, "floor:white": hall_68, "floor:blue": ward_24, "tags:t1": dock_25, "tags:t7": hall+ward_69}}
    hall_60: {outputs: [fast], next: {"floor:red": dock_32, "floor:grey": hall_70, "floor:blue": ward_24, "tags:t1": dock_30, "tags:t7": hall+ward_71}}
    hall_61: {outputs: [fast], next: {"floor:grey": hall, "tags:t1": hall_15}}
    hall_62: {outputs: [fast], next: {"floor:white": hall_3, "tags:t1": hall_14}}
    dock_63: {outputs: [fast], next: {"floor:red": dock_1}}
    hall+ward_64: {outputs: [slow], next: {"floor:red": dock_32, "floor:grey": hall_14, "floor:blue": ward_72, "tags:t1": dock_30, "tags:t7": ward_31}}
    ward_65: {outputs: [slow], next: {"floor:grey": hall_37, "floor:white": hall_38, "tags:t7": hall+ward_73}}
    dock_66: {outputs: [fast], next: {"floor:red": dock_1}}
    hall+ward_67: {outputs: [slow], next: {"floor:red": dock_32, "floor:white": hall_15, "floor:blue": ward_72, "tags:t1": dock_25, "tags:t7": ward_26}}
    hall_68: {outputs: [fast], next: {"floor:red": dock_32, "floor:grey": hall_70, "floor:blue": ward_24, "tags:t1": dock_30, "tags:t7": hall+ward_71}}
    hall+ward_69: {outputs: [slow], next: {"floor:red": dock_32, "floor:white": hall_15, "floor:blue": ward_72, "tags:t1": dock_25, "tags:t7": ward_26}}
    hall_70: {outputs: [fast], next: {"floor:red": dock_32, "floor:white": hall_68, "floor:blue": ward_24, "tags:t1": dock_25, "tags:t7": hall+ward_69}}
    hall+ward_71: {outputs: [slow], next: {"floor:red": dock_32, "floor:grey": hall_14, "floor:blue": ward_72, "tags:t1": dock_30, "tags:t7": ward_31}}
    ward_72: {outputs: [slow], next: {"floor:grey": hall_37, "floor:white": hall_38, "tags:t7": hall+ward_73}}
    hall+ward_73: {outputs: [slow], next: {"floor:grey": hall_70, "floor:white": hall_68, "tags:t7": hall_39}}
