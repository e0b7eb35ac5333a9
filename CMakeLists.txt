# The folders of cpp/ are layers. Each includes only itself and those on earlier lines:
#
#   store         values, the heap and its collector, constraints, indexes, histories, the trail
#   terms         comparing, hashing and evaluating terms, and the interface to the Prolog that holds some of them
#   code          instructions and programs, which the loader makes and the machine runs
#   loader, vm    the loader of plans, and the machine; neither includes the other
#   swipl         the foreign predicates, and all access to SWI-Prolog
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

# A layer is a library made of the named files of cpp/<folder>, which may use the layers in `below`.
function(chrx_layer folder below)
  list(TRANSFORM ARGN PREPEND cpp/${folder}/ OUTPUT_VARIABLE sources)
  add_library(chrx_${folder} STATIC ${sources})
  target_include_directories(chrx_${folder} PUBLIC cpp)
  target_include_directories(chrx_${folder} SYSTEM PUBLIC ${CHRX_BOOST_INCLUDE_DIR})
  target_link_libraries(chrx_${folder} PUBLIC ${below})
endfunction()

chrx_layer(store ""
  collector.cpp heap.cpp history.cpp index.cpp large_memory.cpp pages.cpp store.cpp trail.cpp)
chrx_layer(terms chrx_store
  arithmetic.cpp copier.cpp list_search.cpp standard_order.cpp terms.cpp)
chrx_layer(code chrx_terms
  clause_index.cpp levels.cpp mode_checks.cpp procedures.cpp shared_loops.cpp)
chrx_layer(loader chrx_code
  call_step_loader.cpp choice_step_loader.cpp clause_step_loader.cpp formula_loader.cpp guide_loader.cpp job_loader.cpp
  loader.cpp occurrence_loader.cpp partner_loader.cpp plan.cpp predicate_loader.cpp step_loader.cpp
  store_step_loader.cpp symbol_loader.cpp term_step_loader.cpp)
chrx_layer(vm chrx_code
  activations.cpp agenda.cpp builtins.cpp choices.cpp guards.cpp indexer.cpp interpreter.cpp machine.cpp
  machine_procedures.cpp machine_programs.cpp stack.cpp unifier.cpp variable_order.cpp)
# GCC would otherwise pack the dispatch loop's pointers into vector registers, and merge its jumps.
set_source_files_properties(cpp/vm/interpreter.cpp PROPERTIES
  COMPILE_OPTIONS "$<$<CXX_COMPILER_ID:GNU>:-fno-tree-vectorize;-fno-gcse;-fno-crossjumping>")

# These use SWI-Prolog's C++ interface, whose header in 9.0.4 is not valid C++20. They are linked as objects, since
# nothing refers to the predicates that PREDICATE defines.
add_library(chrx_swipl_cpp17 OBJECT
  cpp/swipl/plan_reader.cpp cpp/swipl/prolog.cpp cpp/swipl/reports.cpp cpp/swipl/tool_predicates.cpp)
set_target_properties(chrx_swipl_cpp17 PROPERTIES CXX_STANDARD 17)
target_include_directories(chrx_swipl_cpp17 PRIVATE cpp)
target_include_directories(chrx_swipl_cpp17 SYSTEM PRIVATE ${CHRX_SWIPL_HOME}/include)

set(swipl_sources
  backtrack_detector.cpp bridge.cpp bridge_attributes.cpp bridge_builtins.cpp bridge_choices.cpp calls.cpp
  candidate_inputs.cpp collection_policy.cpp entry.cpp enumeration.cpp handle_table.cpp lifelines.cpp predicates.cpp
  procedure_predicates.cpp requests.cpp runtime.cpp services.cpp store_predicates.cpp stress.cpp)
list(TRANSFORM swipl_sources PREPEND cpp/swipl/)
add_library(chrx MODULE ${swipl_sources})
target_include_directories(chrx SYSTEM PRIVATE ${CHRX_SWIPL_HOME}/include)
target_link_libraries(chrx PRIVATE chrx_swipl_cpp17 chrx_loader chrx_vm ${CHRX_SWIPL_LIBRARY})

# Straight to where a pack keeps its foreign library, so a checkout and an installed pack look the same.
set(CHRX_OUTPUT_DIR ${CMAKE_SOURCE_DIR}/lib/${CHRX_SWIPL_ARCH} CACHE PATH "Where the foreign library goes")
set_target_properties(chrx PROPERTIES PREFIX "" LIBRARY_OUTPUT_DIRECTORY ${CHRX_OUTPUT_DIR})
install(CODE "")

# The translator is loaded in the middle of a run, so it is compiled ahead. Prolog picks up a .qlf beside its source.
# Prolog cannot load a sanitized engine by itself.
if(NOT CHRX_SANITIZE)
  file(GLOB translator_sources CONFIGURE_DEPENDS prolog/chrx/translator/*.pl)
  list(TRANSFORM translator_sources REPLACE "pl$" "qlf" OUTPUT_VARIABLE compiled_translator)
  add_custom_command(OUTPUT ${compiled_translator}
    COMMAND ${CMAKE_COMMAND} -E rm -f ${compiled_translator}
    COMMAND ${SWIPL} -f none --on-error=status -p chrx_lib=${CHRX_OUTPUT_DIR} ${CMAKE_SOURCE_DIR}/tools/precompile.pl
    DEPENDS ${translator_sources} tools/precompile.pl VERBATIM)
  add_custom_target(chrx_translator ALL DEPENDS ${compiled_translator})
  add_dependencies(chrx_translator chrx)
endif()

if(CHRX_TESTS)
  add_subdirectory(test/cpp)
endif()
