# Builds solve.cpp against an installed yardplan.
cmake_minimum_required(VERSION 3.25)
project(solve_example LANGUAGES CXX)

find_package(yardplan 0.1 REQUIRED)
add_executable(solve solve.cpp)
target_link_libraries(solve PRIVATE yardplan::yardplan)
