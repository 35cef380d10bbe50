cmake_minimum_required(VERSION 3.16)
project(cover_filter)

find_package(ament_cmake REQUIRED)
find_package(ament_cmake_python REQUIRED)
find_package(rosidl_default_generators REQUIRED)
find_package(std_msgs REQUIRED)

file(GLOB interfaces CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" msg/*.msg srv/*.srv)
rosidl_generate_interfaces(${PROJECT_NAME} ${interfaces} DEPENDENCIES std_msgs)

include(cmake/messages.cmake)
include(cmake/cargo.cmake)
cargo_executables(
  INTERFACES ${interfaces}
  MESSAGE_PACKAGES ${message_packages}
  FEATURES ${cargo_features}
  EXECUTABLES cover-filter cover_filter_node light_observer observer speed_gate)

install(DIRECTORY config launch schema sim DESTINATION share/${PROJECT_NAME}
  USE_SOURCE_PERMISSIONS PATTERN __pycache__ EXCLUDE PATTERN cover_filter_launch EXCLUDE)
ament_python_install_package(cover_filter_launch PACKAGE_DIR launch/cover_filter_launch)

include(cmake/tests.cmake)

ament_export_dependencies(rosidl_default_runtime)
ament_package()
