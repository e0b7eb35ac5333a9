find_package(GTest)
if(NOT GTest_FOUND)
  message(FATAL_ERROR "The C++ tests need GoogleTest. On Debian and Ubuntu, install libgtest-dev.")
endif()

add_executable(chrx_tests arithmetic_test.cpp model_test.cpp store_test.cpp trail_test.cpp)
target_link_libraries(chrx_tests PRIVATE chrx_terms GTest::gtest_main)
