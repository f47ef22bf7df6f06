// Picking one build's runs out of a database that holds several.
#pragma once

#include <string>
#include <vector>

#include "bench/results/run_record.hpp"

namespace rainbow::bench {

// Its hash, and its commit and program where it has them.
[[nodiscard]] std::string describe_build(const RunRecord& run);

// The runs of the build that `name` names: a `program` as the sweep file spells it, or else a prefix of a commit or of
// a build's hash. Throws Error, listing the builds of `side`, unless it names just one.
[[nodiscard]] std::vector<RunRecord> runs_of_build(std::vector<RunRecord> runs, const std::string& name,
                                                   const std::string& side);

// Throws Error, listing the builds, if some case has been run by several builds that its solver's name does not tell
// apart. Builds that are different programs count only with `also_programs`.
void refuse_unnamed_builds(const std::vector<RunRecord>& runs, bool also_programs, const std::string& side);

}  // namespace rainbow::bench
