#include <fmt/format.h>

#include "heatwake/core/pipeline/findings.h"
#include "heatwake/io/report/figure.h"
#include "heatwake/io/report/report_sections.h"
#include "heatwake/io/result/defect_fields.h"
#include "heatwake/io/result/merged_views.h"
#include "heatwake/io/result/outcome.h"

namespace heatwake {

void addOverviewOfViews(Document& document, const StoredResult& result, LengthUnit unit) {
  const std::vector<MergedView> views = mergedViewsOf(result.workspace);
  const auto* best = result.workspace.find<Map>("best_view");
  if (views.empty() || best == nullptr) {
    return;
  }
  constexpr auto tints = std::to_array<Colour>({{200, 218, 240},
                                                {244, 222, 190},
                                                {204, 232, 204},
                                                {228, 208, 234},
                                                {240, 236, 190},
                                                {196, 232, 232},
                                                {242, 206, 206}});
  MapFigure figure{.title = "The views",
                   .picture = {best->image.width, best->image.height},
                   .pixelSize = result.pixelSize(),
                   .keys = {{transparent, "Judged by no view"}},
                   .unit = unit,
                   .height = 380,
                   .axes = mapAxesOf(result.workspace, result.job)};
  std::ranges::transform(best->image.pixels, figure.picture.pixels.begin(), [&](float number) {
    return number >= 1 && number <= static_cast<float>(views.size())
               ? tints.at(static_cast<std::size_t>(number - 1) % tints.size())
               : transparent;
  });
  Document::Table table{{{"View"}, {"Recording", "", false}, {"Indications", "", false}}};
  for (const MergedView& view : views) {
    const auto number = static_cast<double>(table.rows.size() + 1);
    std::vector<int> seen;
    for (const Indication& flaw : indicationsOf(result.workspace)) {
      if (std::ranges::count(seriesIn(estimateOf(flaw, "views"), "numbers"), number) > 0) {
        seen.push_back(flaw.id);
      }
    }
    table.rows.push_back({fmt::to_string(number), view.recording, fmt::to_string(fmt::join(seen, ", "))});
    if (view.frame.size() > 2) {
      figure.structure.push_back({view.frame, fmt::format("View {}", number)});
    }
  }
  for (const Indication& flaw : indicationsOf(result.workspace)) {
    figure.outlines.push_back({flaw.outline, std::to_string(flaw.id)});
  }
  document.add(Document::Heading{"Overview of the views", "overview"});
  document.add(Document::Figures{
      {{"views", layOut(figure), "Each place has the colour of the view that saw it best."}}});
  document.add(std::move(table));
}

}  // namespace heatwake
