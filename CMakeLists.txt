cmake_minimum_required(VERSION 3.18)
project(chrx LANGUAGES CXX)

option(CHRX_TESTS "Build the C++ tests, which need GoogleTest" OFF)
option(CHRX_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(CHRX_STRESS "Collect garbage often, and move Prolog's stacks at each call into Prolog" OFF)
option(CHRX_WERROR "Treat compiler warnings as errors" OFF)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
add_compile_options(-Wall -Wextra $<$<BOOL:${CHRX_WERROR}>:-Werror>)
if(CHRX_SANITIZE)
  add_compile_options(-O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=address,undefined)
endif()
if(CHRX_STRESS)
  add_compile_definitions(CHRX_STRESS)
endif()

include(cpp/dependencies.cmake)

add_library(chrx_store STATIC
  cpp/store/collector.cpp cpp/store/heap.cpp cpp/store/history.cpp cpp/store/index.cpp
  cpp/store/large_memory.cpp cpp/store/pages.cpp cpp/store/store.cpp cpp/store/trail.cpp)
target_include_directories(chrx_store PUBLIC cpp)

add_library(chrx_engine STATIC
  cpp/engine/activations.cpp cpp/engine/agenda.cpp cpp/engine/arithmetic.cpp cpp/engine/filing.cpp
  cpp/engine/formula_loader.cpp cpp/engine/guide_loader.cpp cpp/engine/interpreter.cpp cpp/engine/job_loader.cpp
  cpp/engine/list_search.cpp cpp/engine/loader.cpp cpp/engine/machine.cpp cpp/engine/occurrence_loader.cpp
  cpp/engine/partner_loader.cpp cpp/engine/plan.cpp cpp/engine/promises.cpp cpp/engine/stack.cpp
  cpp/engine/symbol_loader.cpp cpp/engine/terms.cpp cpp/engine/unifier.cpp cpp/engine/variable_order.cpp)
target_include_directories(chrx_engine SYSTEM PUBLIC ${CHRX_BOOST_INCLUDE_DIR})
target_link_libraries(chrx_engine PUBLIC chrx_store)

add_library(chrx MODULE
  cpp/swipl/bridge.cpp cpp/swipl/calls.cpp cpp/swipl/entry.cpp cpp/swipl/enumeration.cpp cpp/swipl/handle_table.cpp
  cpp/swipl/housekeeping.cpp cpp/swipl/lifelines.cpp cpp/swipl/plan_reader.cpp cpp/swipl/predicates.cpp
  cpp/swipl/prolog.cpp cpp/swipl/reports.cpp cpp/swipl/runtime.cpp cpp/swipl/sifting.cpp cpp/swipl/stamps.cpp
  cpp/swipl/stress.cpp cpp/swipl/tool_predicates.cpp)
target_include_directories(chrx SYSTEM PRIVATE ${CHRX_SWIPL_HOME}/include)
target_link_libraries(chrx PRIVATE chrx_engine ${CHRX_SWIPL_LIBRARY})

# Straight to where a pack keeps its foreign library, so a checkout and an installed pack look the same.
set(CHRX_OUTPUT_DIR ${CMAKE_SOURCE_DIR}/lib/${CHRX_SWIPL_ARCH} CACHE PATH "Where the foreign library goes")
set_target_properties(chrx PROPERTIES PREFIX "" LIBRARY_OUTPUT_DIRECTORY ${CHRX_OUTPUT_DIR})
install(CODE "")

if(CHRX_TESTS)
  add_subdirectory(test/cpp)
endif()
