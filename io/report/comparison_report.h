#pragma once

#include "heatwake/io/report/report_style.h"
#include "heatwake/io/result/comparison.h"

namespace heatwake {

DefectTable changeTable(const Comparison& comparison, std::optional<double> pixelSize,
                        LengthUnit unit = millimetres);

Document comparisonReport(const StoredResult& earlier, const StoredResult& later,
                          const Comparison& comparison, const ReportStyle& style);

/// For programs: "heatwake-comparison", version 1.
std::string comparisonJson(const StoredResult& earlier, const StoredResult& later,
                           const Comparison& comparison);

}  // namespace heatwake
