find_package(nlohmann_json REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(rainbow_generators STATIC ${sources})
add_library(rainbow::generators ALIAS rainbow_generators)
rainbow_configure(rainbow_generators)
rainbow_make_embeddable(rainbow_generators)
rainbow_optimize_lightly(rainbow_generators)
# A fused multiply-add rounds differently, and a seed must give the same bytes on every processor.
target_compile_options(rainbow_generators PRIVATE -ffp-contract=off)
target_link_libraries(rainbow_generators PUBLIC rainbow::engine PRIVATE
  rainbow_gomp rainbow_fmt $<BUILD_INTERFACE:nlohmann_json::nlohmann_json> rainbow_xxhash)
