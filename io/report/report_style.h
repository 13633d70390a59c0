#pragma once

#include <filesystem>

#include "heatwake/core/setup/entry.h"
#include "heatwake/core/setup/setup.h"
#include "heatwake/io/report/document.h"
#include "heatwake/io/result/result_files.h"

namespace heatwake {

enum class ReportSection {
  // The full record's.
  table,
  flaws,
  graphs,
  maps,
  views,
  limits,
  traceability,
  signatures,
  // The short report's.
  summary,
  entries,
  coverage,
  equipment
};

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
  Raster<Colour> photograph;  ///< of the part

  bool has(ReportSection section) const;
  /// Applies one key of a template. Throws InputError.
  void set(const Entry& entry);
  /// A PNG, or each of those in a folder, with its name as the caption. Throws InputError.
  void addViews(const std::filesystem::path& path);
  /// The one that report.photograph names, if any. Throws InputError.
  void addPhotograph(const Setup& setup);
};

/// That of this template, which may also be "short" or "full"; or else the user's own, or else the short one.
/// Throws InputError.
ReportStyle readReportStyle(const std::optional<std::filesystem::path>& file = {});

/// The files by which a result folder keeps its style.
Documents filesOfStyle(const ReportStyle& style);

/// That style again; or the usual one, if the folder has none.
ReportStyle styleOfResult(const std::filesystem::path& folder);

}  // namespace heatwake
