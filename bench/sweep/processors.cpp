#include "bench/sweep/processors.hpp"

#include <sched.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <fstream>
#include <map>
#include <string>

#include "rainbow/instance.hpp"

namespace rainbow::bench {

std::vector<int> usable_processors() {
  cpu_set_t mask;
  if (sched_getaffinity(0, sizeof mask, &mask) != 0)
    throw Error(std::string("cannot pin runs, since the processors are unknown: ") + std::strerror(errno));
  std::vector<int> processors;
  std::map<int, int> place_in_core;
  std::map<int, int> seen_of_core;
  for (int processor = 0; processor < CPU_SETSIZE; ++processor) {
    if (!CPU_ISSET(processor, &mask)) continue;
    int first_sibling = processor;
    std::ifstream("/sys/devices/system/cpu/cpu" + std::to_string(processor) + "/topology/thread_siblings_list") >>
        first_sibling;
    place_in_core[processor] = seen_of_core[first_sibling]++;
    processors.push_back(processor);
  }
  std::ranges::stable_sort(processors, {}, [&](int processor) { return place_in_core[processor]; });
  return processors;
}

}  // namespace rainbow::bench
