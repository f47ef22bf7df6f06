// For the commands that know only which rows conflict, and so must refuse whatever else a file asks.
#pragma once

#include <string>

#include "cli/job.hpp"

namespace rainbow::cli {

// These throw Error, saying that `who` cannot honor it.
inline void refuse_fixed_rows(const Job& job, const std::string& who) {
  if (job.file_problem().fixed.empty()) return;
  throw Error(who + " knows only conflicts, and cannot honor " +
              (job.has_fixed_column() ? "--fixed" : "the variables that the file fixes"));
}

inline void refuse_fixed_rows_and_costs(const Job& job, const std::string& who) {
  refuse_fixed_rows(job, who);
  if (job.file_problem().minimize) throw Error(who + " is about the heaviest choice, and the file asks to minimize");
}

}  // namespace rainbow::cli
