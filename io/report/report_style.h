#pragma once

#include <filesystem>

#include "heatwake/core/setup/entry.h"
#include "heatwake/io/report/document.h"
#include "heatwake/io/result/result_files.h"

namespace heatwake {

enum class ReportSection { table, flaws, graphs, maps, views, limits, traceability, signatures };

/// What a template says, and the views that the user adds.
struct ReportStyle {
  struct View {
    std::string caption;
    Raster<Colour> picture;
  };

  std::string company;
  Raster<Colour> logo;
  PaperSize paper = PaperSize::a4;
  LengthUnit unit;
  std::vector<ReportSection> sections;
  std::vector<std::string> signatures;
  std::vector<View> views;

  bool has(ReportSection section) const;
  /// Applies one key of a template. Throws InputError.
  void set(const Entry& entry);
  /// A PNG, or each of those in a folder, with its name as the caption. Throws InputError.
  void addViews(const std::filesystem::path& path);
};

/// The built-in template, under the user's own or else this one. Throws InputError.
ReportStyle readReportStyle(const std::optional<std::filesystem::path>& file = {});

/// The files by which a result folder keeps its style.
Documents filesOfStyle(const ReportStyle& style);

/// That style again; or the usual one, if the folder has none.
ReportStyle styleOfResult(const std::filesystem::path& folder);

}  // namespace heatwake
