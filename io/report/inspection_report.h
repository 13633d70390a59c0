#pragma once

#include "heatwake/io/report/report_style.h"
#include "heatwake/io/result/stored_result.h"

namespace heatwake {

/// Page one, and then the style's sections.
Document inspectionReport(const StoredResult& result, const ReportStyle& style);

/// A document without blocks, headed with the style's letterhead and the result's part.
Document documentAbout(const StoredResult& result, const ReportStyle& style, std::string kind);

}  // namespace heatwake
