# What `colcon test` runs: the installed package, at work. scripts/test runs every test.

option(BUILD_TESTING "Add the tests" ON)
if(BUILD_TESTING)
  enable_testing()
  find_package(Python3 REQUIRED COMPONENTS Interpreter)

  # A stock rclpy client takes the node through the drone house, and checks each mode.
  add_test(NAME tour_of_the_drone_house
    COMMAND "${Python3_EXECUTABLE}" scripts/lib/demo.py
    WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}")
  set_tests_properties(tour_of_the_drone_house PROPERTIES
    TIMEOUT 120
    ENVIRONMENT "ROS_AUTOMATIC_DISCOVERY_RANGE=LOCALHOST;ROS_DOMAIN_ID=19")
endif()
