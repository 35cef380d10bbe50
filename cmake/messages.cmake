# Chooses the message packages that the nodes are built with. r2r can use no others.
#
# Sets `message_packages`, and `cargo_features` for those that are optional.

set(COVER_FILTER_MESSAGES "$ENV{COVER_FILTER_MESSAGES}" CACHE STRING
  "Further message packages that the observer can read, separated by spaces or commas")
if(DEFINED ENV{COVER_FILTER_MESSAGES})
  set(COVER_FILTER_MESSAGES "$ENV{COVER_FILTER_MESSAGES}")
endif()

set(message_packages ${PROJECT_NAME} diagnostic_msgs geometry_msgs lifecycle_msgs nav_msgs rosgraph_msgs
  sensor_msgs service_msgs std_msgs std_srvs visualization_msgs)
set(cargo_features ros)

string(REGEX MATCHALL "[^ ,;]+" further_packages "${COVER_FILTER_MESSAGES}")
foreach(package bond nav2_msgs tf2_msgs)
  ament_index_has_resource(is_installed rosidl_interfaces ${package})
  if(is_installed)
    list(APPEND further_packages ${package})
    list(APPEND cargo_features ${package})
  else()
    message(STATUS "${package} was not found: the nodes are built without it")
  endif()
endforeach()
# The observer reads any type, with no code for it.
list(REMOVE_ITEM cargo_features tf2_msgs)

# A message may hold those of other packages, so r2r needs these too.
foreach(package ${further_packages})
  ament_index_has_resource(is_installed rosidl_interfaces ${package})
  if(NOT is_installed)
    message(FATAL_ERROR "COVER_FILTER_MESSAGES: no message package ${package} is installed and sourced")
  endif()
  find_package(${package} REQUIRED)
  foreach(needed ${package} ${${package}_RECURSIVE_DEPENDENCIES})
    ament_index_has_resource(has_messages rosidl_interfaces ${needed})
    if(has_messages)
      list(APPEND message_packages ${needed})
    endif()
  endforeach()
endforeach()
list(REMOVE_DUPLICATES message_packages)
