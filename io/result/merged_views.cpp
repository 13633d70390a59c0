#include "heatwake/io/result/merged_views.h"

#include <cmath>

#include <fmt/format.h>

#include "heatwake/core/pipeline/findings.h"

namespace heatwake {
namespace {

std::string fieldOfView(std::size_t index, std::string_view name) {
  return fmt::format("view_{}_{}", index + 1, name);
}

}  // namespace

Record recordOfViews(const std::vector<MergedView>& views) {
  Record record;
  for (std::size_t index = 0; index < views.size(); ++index) {
    const MergedView& view = views[index];
    std::vector<double> corners;
    for (const Point corner : view.frame) {
      corners.insert(corners.end(), {corner.x, corner.y});
    }
    record.set(fieldOfView(index, "recording"), view.recording)
        .set(fieldOfView(index, "sha256"), view.sha256)
        .set(fieldOfView(index, "folder"), view.folder)
        .set(fieldOfView(index, "frame"), corners);
    if (std::isfinite(view.offset.x)) {
      record.set(fieldOfView(index, "offset"), std::vector{view.offset.x, view.offset.y}, Dimension::length);
    }
  }
  return record;
}

std::vector<MergedView> mergedViewsOf(const Workspace& workspace) {
  const Record& record = findingsOf(workspace, "merge");
  std::vector<MergedView> views;
  for (std::size_t index = 0; record.find(fieldOfView(index, "recording")) != nullptr; ++index) {
    const auto text = [&](const char* name) { return textIn(record, fieldOfView(index, name)); };
    std::vector<double> offset = seriesIn(record, fieldOfView(index, "offset"));
    offset.resize(2, noValue);
    MergedView view{text("recording"), text("sha256"), text("folder"), {}, {offset[0], offset[1]}};
    const std::vector<double> corners = seriesIn(record, fieldOfView(index, "frame"));
    for (std::size_t corner = 0; corner + 1 < corners.size(); corner += 2) {
      view.frame.push_back({corners[corner], corners[corner + 1]});
    }
    views.push_back(std::move(view));
  }
  return views;
}

}  // namespace heatwake
