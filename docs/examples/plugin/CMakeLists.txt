cmake_minimum_required(VERSION 3.25)
project(example LANGUAGES CXX)

find_package(heatwake REQUIRED)
heatwake_add_plugin(example SOURCES example.cpp)
