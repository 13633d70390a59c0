#include "heatwake/io/report/report_style.h"

#include <algorithm>
#include <cstdlib>

#include <fmt/format.h>

#include "heatwake/core/setup/document.h"
#include "heatwake/core/setup/setup_text.h"
#include "heatwake/core/support/locations.h"
#include "heatwake/core/support/text_file.h"
#include "heatwake/core/support/words.h"
#include "heatwake/io/report/photograph.h"
#include "heatwake/io/report/png_picture.h"

namespace heatwake {
namespace {

namespace fs = std::filesystem;

constexpr int templateVersion = 1;
constexpr const char* keptTemplate = "figures/template.toml";

const std::vector<std::string>& sectionNames() {
  static const std::vector<std::string> names = {"table",   "flaws",   "graphs",       "maps",
                                                 "views",   "limits",  "traceability", "signatures",
                                                 "summary", "entries", "coverage",     "equipment"};
  return names;
}

/// `confined` keeps the template of someone else's result from pulling in pictures from elsewhere.
void apply(ReportStyle& style, const fs::path& file, bool confined = false) {
  if (needsCodePage(readSmallFile(file))) {
    throw InputError("{}: the file is not Unicode, so its letters might come out wrong; save it as UTF-8.",
                     file.string());
  }
  const Entry document = readDocument(file, templateVersion);
  requireKnownItems(document,
                    {"company", "logo", "paper", "units", "sections", "signatures", "views", "photograph"});
  const auto confine = [&](Entry entry) {
    entry.spelling = confined ? fs::path(entry.spelling).filename().string() : entry.spelling;
    return entry;
  };
  for (const Entry& entry : document.items) {
    if (entry.key != "views") {
      style.set(entry.key == "logo" || entry.key == "photograph" ? confine(entry) : entry);
      continue;
    }
    for (const Entry& view : entry.tables()) {
      requireKnownItems(view, {"file", "caption"});
      const Entry* caption = view.find("caption");
      if (view.find("file") == nullptr) {
        throw view.refusal("names no file; add file = \"view.png\".");
      }
      style.views.push_back(
          {caption == nullptr ? "" : caption->text(), readPngPicture(confine(*view.find("file")).file())});
    }
  }
}

ReportStyle builtInStyle(const char* name) {
  ReportStyle style;
  apply(style, shareFolder() / "report" / name);
  return style;
}

std::optional<fs::path> usersTemplate() {
  const char* config = std::getenv("XDG_CONFIG_HOME");
  const char* home = std::getenv("HOME");
  if (config == nullptr && home == nullptr) {
    return std::nullopt;
  }
  const fs::path file =
      (config != nullptr ? fs::path(config) : fs::path(home) / ".config") / "heatwake" / "report.toml";
  std::error_code absent;
  return exists(file, absent) ? std::optional(file) : std::nullopt;
}

std::string tomlList(const std::string& key, const std::vector<std::string>& items) {
  const auto quoted = [](const std::string& item) {
    const std::string line = tomlLine("x", item);
    return std::string(trimmed(std::string_view(line).substr(line.find('=') + 1)));
  };
  return fmt::format("{} = [{}]\n", key, fmt::join(namesOf(items, quoted), ", "));
}

}  // namespace

bool ReportStyle::has(ReportSection section) const { return std::ranges::count(sections, section) > 0; }

void ReportStyle::set(const Entry& entry) {
  const std::string key = entry.name();
  if (key == "company") {
    company = entry.text();
  } else if (key == "logo") {
    logo = readPngPicture(entry.file());
  } else if (key == "photograph") {
    photograph = readPhotograph(entry.file());
  } else if (key == "paper") {
    paper = static_cast<PaperSize>(entry.choice({"a4", "letter"}));
  } else if (key == "units") {
    unit = entry.choice({"mm", "in", "inch", "inches"}) == 0 ? millimetres : inches;
  } else if (key == "signatures") {
    signatures = namesOf(entry.values(), &Entry::text);
  } else {
    sections.clear();
    for (const Entry& name : entry.values()) {
      if (const auto section = static_cast<ReportSection>(name.choice(sectionNames())); !has(section)) {
        sections.push_back(section);
      }
    }
  }
}

void ReportStyle::addViews(const fs::path& path) {
  std::vector<fs::path> files = {path};
  if (std::error_code absent; is_directory(path, absent)) {
    files.assign(fs::directory_iterator(path), {});
    std::erase_if(files, [](const fs::path& file) { return lowerCase(file.extension().string()) != ".png"; });
    std::ranges::sort(files);
  }
  for (const fs::path& file : files) {
    views.push_back({file.stem().string(), readPngPicture(file)});
  }
}

void ReportStyle::addPhotograph(const Setup& setup) {
  if (const auto file = setup.given.find("report.photograph"); file != setup.given.end()) {
    photograph = readPhotograph(file->second);
  }
}

ReportStyle readReportStyle(const std::optional<fs::path>& file) {
  std::error_code absent;
  const auto own = file ? file : usersTemplate();
  const auto isBuiltIn = [&](const char* name) {
    return file && file->filename() == name && !exists(*file, absent);
  };
  if (!own || isBuiltIn("short")) {
    return builtInStyle("template.toml");
  }
  // A template without `sections` has always meant the full record.
  ReportStyle style = builtInStyle("full.toml");
  if (!isBuiltIn("full")) {
    apply(style, *own);
  }
  return style;
}

Documents filesOfStyle(const ReportStyle& style) {
  Documents files;
  std::string text = fmt::format("version = {}\n", templateVersion) + tomlLine("company", style.company) +
                     tomlLine("paper", style.paper == PaperSize::a4 ? "a4" : "letter") +
                     tomlLine("units", std::string(style.unit.symbol)) +
                     tomlList("sections", namesOf(style.sections,
                                                  [](ReportSection section) {
                                                    return sectionNames()[static_cast<std::size_t>(section)];
                                                  })) +
                     tomlList("signatures", style.signatures);
  if (style.logo.size() > 0) {
    text += tomlLine("logo", "logo.png");
    files["figures/logo.png"] = pngOf(style.logo);
  }
  if (style.photograph.size() > 0) {
    text += tomlLine("photograph", "photograph.png");
    files["figures/photograph.png"] = pngOf(style.photograph);
  }
  for (std::size_t index = 0; index < style.views.size(); ++index) {
    const std::string name = fmt::format("view-{}.png", index + 1);
    text += "\n[[views]]\n" + tomlLine("file", name) + tomlLine("caption", style.views[index].caption);
    files["figures/" + name] = pngOf(style.views[index].picture);
  }
  files[keptTemplate] = text;
  return files;
}

ReportStyle styleOfResult(const fs::path& folder) {
  if (std::error_code absent; !exists(folder / keptTemplate, absent)) {
    return readReportStyle();
  }
  ReportStyle style = builtInStyle("full.toml");
  apply(style, folder / keptTemplate, true);
  return style;
}

}  // namespace heatwake
