# Where the tags go, in metres in the map's frame. If one ends up elsewhere, write in where it is.
# The most useful comes first. Beside each is the share at full speed so far, on 4934 m of likely routes.
# `facing` is the way that a tag looks, in degrees from x towards y.
landmarks:
  - {id: "tag36h11:1", at: [16.27, 4.01], facing: 90}  # 19%
  - {id: "tag36h11:2", at: [16.02, 15.99], facing: 270}  # 30%
  - {id: "tag36h11:3", at: [21.78, 15.99], facing: 270}  # 39%
  - {id: "tag36h11:4", at: [10.53, 4.01], facing: 90}  # 43%
  - {id: "tag36h11:5", at: [21.78, 4.01], facing: 90}  # 49%
  - {id: "tag36h11:6", at: [12.53, 15.99], facing: 270}  # 52%
  - {id: "tag36h11:7", at: [25.28, 13.01], facing: 90}  # 55%
  - {id: "tag36h11:8", at: [25.28, 4.01], facing: 90}  # 57%
  - {id: "tag36h11:9", at: [9.99, 12.28], facing: 180}  # 58%
  - {id: "tag36h11:10", at: [3.53, 4.01], facing: 90}  # 60%
