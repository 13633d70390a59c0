#include "heatwake/io/output/report_files.h"

#include "heatwake/core/support/parallel.h"
#include "heatwake/io/report/comparison_report.h"
#include "heatwake/io/report/html.h"
#include "heatwake/io/report/inspection_report.h"
#include "heatwake/io/report/printer.h"
#include "heatwake/io/report/svg.h"

namespace heatwake {

Documents filesOfDocument(const Document& document, const std::string& name, const Progress& progress) {
  Documents files;
  std::vector<std::function<void()>> work;
  const auto add = [&](const std::string& file, std::function<std::string()> make) {
    work.emplace_back([&content = files[file], own = std::move(make)] { content = own(); });
  };
  add(name + ".pdf", [&] { return printer().pdfOf(document); });
  add(name + ".html", [&] { return htmlOf(document); });
  for (const Document::Block& block : document.blocks) {
    const auto* figures = std::get_if<Document::Figures>(&block);
    for (std::size_t index = 0; figures != nullptr && index < figures->items.size(); ++index) {
      if (const Document::Figure* figure = &figures->items[index];
          !figure->name.empty() && !files.contains("figures/" + figure->name + ".png")) {
        add("figures/" + figure->name + ".png", [=] { return printer().pngOf(figure->drawing); });
        add("figures/" + figure->name + ".svg", [=] { return svgOf(figure->drawing); });
      }
    }
  }
  parallelFor(
      static_cast<int>(work.size()), [&](int index) { work[index](); }, progress);
  return files;
}

Documents reportFiles(const StoredResult& result, const ReportStyle& style, const Progress& progress) {
  Documents files = filesOfStyle(style);
  files.merge(filesOfDocument(inspectionReport(result, style), "report", progress));
  return files;
}

std::vector<std::string> rewriteReport(const std::filesystem::path& folder, const StoredResult& result,
                                       const ReportStyle& style, const Progress& progress) {
  return replaceDocuments(folder, reportFiles(result, style, progress));
}

std::vector<std::string> publishComparison(const StoredResult& earlier, const StoredResult& later,
                                           const Comparison& comparison, const ReportStyle& style,
                                           const std::filesystem::path& folder) {
  Documents files = filesOfDocument(comparisonReport(earlier, later, comparison, style), "comparison");
  files["comparison.json"] = comparisonJson(earlier, later, comparison);
  return publishDocuments(folder, "comparison", files);
}

}  // namespace heatwake
