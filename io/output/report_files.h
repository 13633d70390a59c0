#pragma once

#include "heatwake/io/output/write_result.h"
#include "heatwake/io/report/report_style.h"
#include "heatwake/io/result/comparison.h"
#include "heatwake/io/result/stored_result.h"

namespace heatwake {

/// NAME.html and NAME.pdf, and each figure as PNG and SVG in figures/.
Documents filesOfDocument(const Document& document, const std::string& name, const Progress& progress = {});

/// The report of a result, with what it takes to make the same one again.
Documents reportFiles(const StoredResult& result, const ReportStyle& style, const Progress& progress = {});

/// Replaces the report of a result folder. Returns warnings about files that were in the way.
std::vector<std::string> rewriteReport(const std::filesystem::path& folder, const StoredResult& result,
                                       const ReportStyle& style, const Progress& progress = {});

/// Writes the folder of a comparison. Returns warnings about files that were in the way.
std::vector<std::string> publishComparison(const StoredResult& earlier, const StoredResult& later,
                                           const Comparison& comparison, const ReportStyle& style,
                                           const std::filesystem::path& folder);

}  // namespace heatwake
