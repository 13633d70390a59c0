#pragma once

#include "heatwake/io/qualify/standard_check.h"
#include "heatwake/io/report/report_style.h"

namespace heatwake {

struct PublishedCheck {
  CheckOutcome outcome;
  std::string summary;  ///< for a terminal
  std::vector<std::string> warnings;
};

/// Checks, records it in the history, and writes a folder with check.json, the report with the drift, and the
/// tables hits.csv and signals.csv of all checks so far. Throws InputError.
PublishedCheck publishCheck(const Standard& standard, const StoredResult& result, const ReportStyle& style,
                            const std::filesystem::path& folder);

}  // namespace heatwake
