#include <algorithm>
#include <fstream>

#include <gmock/gmock.h>

#include "heatwake/core/data/outline_geometry.h"
#include "heatwake/io/report/png_picture.h"
#include "io/report/reported.h"

namespace heatwake::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::Not;

void expectParts(const std::string& text, std::initializer_list<const char*> parts) {
  for (const char* part : parts) {
    EXPECT_TRUE(text.find(part) != std::string::npos) << part << "\nis not in\n" << text.substr(0, 5000);
  }
}

Job jobWithHeading(const std::string& text) {
  Job job = sampleJob();
  for (const char* key : {"title", "part", "serial", "operator", "procedure", "notes", "date"}) {
    job.setup.given[std::string("report.") + key] = text;
  }
  return job;
}

Workspace workspaceWithFlaws(int count) {
  Workspace workspace = sampleWorkspace();
  Indications flaws(count, sampleFlaw());
  for (int index = 0; index < count; ++index) {
    const double x = 1 + 1.5 * (index % 20);
    const double y = 1 + 1.8 * std::floor(index / 20.0);
    flaws[index].id = index + 1;
    flaws[index].outline = {{x, y}, {x + 1, y}, {x + 1, y + 1}, {x, y + 1}};
    flaws[index].estimates.clear();
  }
  put(workspace, "indications", std::move(flaws));
  return workspace;
}

TEST(Report, AnswersTheQuestionOnPageOne) {
  Job job = sampleJob();
  job.setup.given.insert({{"report.part", "Rudder skin"},
                          {"report.serial", "SN 0417"},
                          {"report.operator", "Shift B"},
                          {"report.procedure", "IR-12"},
                          {"report.date", "3 May 2026"},
                          {"acceptance.max_diameter", "2 mm"}});
  expectParts(Reported(sampleWorkspace(), job).pdfText(1),
              {"Rudder skin", "SN 0417", "Shift B", "IR-12", "3 May 2026", "Reject: beyond the stated limits",
               "The diameter of #1, 3.19 ± 0.08 mm, is above the limit of 2 mm.", "Depth (mm)", "x (mm)"});
}

TEST(Report, GivesTheResultOneSigma) {
  Workspace workspace = sampleWorkspace();
  Indication flaw = sampleFlaw();
  flaw.estimates["model"]
      .set("depth", flaw.depth, Dimension::length)
      .set("depth_sigma", 7e-6, Dimension::length);
  put(workspace, "indications", Indications{flaw});
  EXPECT_THAT(Reported(workspace).html(),
              ::testing::AllOf(HasSubstr("Model with lateral heat flow"), Not(HasSubstr("± 0.007"))));
}

TEST(Report, SaysTheSameInBothFormats) {
  const Reported report(sampleWorkspace());
  for (const std::string& text : {report.pdfText(), report.html()}) {
    expectParts(text, {"2 indications", "so there is no verdict", "3.19 ± 0.08", "Frame 5 is torn.",
                       "It may reach beyond the image.", "The contrast does not peak.", "camera.pixel_size",
                       "bins = 80", "Indication 1: disbond", "99.9 % of the image", "Inspected by",
                       "conformance to no standard"});
  }
}

TEST(Report, SavesEachFigureAsPngAndSvg) {
  const Reported report(sampleWorkspace());
  for (const std::string name : {"depth", "flaw-1-outline", "flaw-1-section", "judged-area"}) {
    EXPECT_GT(readPngPicture(report.folder() / "figures" / (name + ".png")).width, 200);
    EXPECT_THAT(contentOf(report.folder() / "figures" / (name + ".svg")), ::testing::StartsWith("<svg"));
  }
}

TEST(Report, KeepsUsersTextAsText) {
  const std::string text = "<b>&amp;\"Ωд\xFF";
  Job job = jobWithHeading(text);
  job.input = job.recipeName = text;
  job.setup.given[text] = text;
  Workspace workspace = sampleWorkspace();
  Indication flaw = flawWithoutDepth();
  flaw.flag(text, text);
  flaw.reasons["depth"] = text;
  put(workspace, "indications", Indications{flaw});
  put(workspace, "coverage", Coverage{.judgedFraction = 1, .gaps = {text}});
  put(workspace, "peak_contrast", Map{Image(32, 20), Dimension::none, text});
  workspace.warnings = {text};
  workspace.history = {{text}};

  const Reported report(workspace, job, "company = '<b>'");
  expectParts(report.html(), {"<h1>&#60;b&#62;&#38;amp;&#34;Ωд\uFFFD</h1>"});
  expectParts(report.pdfText(1), {"<b>&amp;\"Ωд"});
  EXPECT_EQ(report.html().find("<b>"), std::string::npos);
  EXPECT_THAT(contentOf(report.folder() / "figures/peak_contrast.svg"), Not(HasSubstr("<b>")));
}

TEST(Report, NeverPassesAnInconclusiveShotAsClean) {
  Job job = sampleJob();
  job.setup.given["acceptance.max_count"] = "0";
  const std::string text = Reported(inconclusiveWorkspace(), job).pdfText(1);
  expectParts(text, {"Review", "Inconclusive", "No heating was seen."});
  EXPECT_THAT(text, Not(HasSubstr("No indications")));
}

TEST(Report, SaysWhatCleanCovers) {
  expectParts(Reported(workspaceWithFlaws(0)).pdfText(),
              {"No indications", "covers only the area", "From 0.20 mm to 2.5 mm"});
}

TEST(Report, NeedsNoProducts) { expectParts(Reported({}).pdfText(), {"Not inspected"}); }

TEST(Report, FollowsItsTemplateButHidesNoWarning) {
  const Reported report(sampleWorkspace(), sampleJob(),
                        "company = 'Example Aero'\npaper = 'letter'\nunits = 'in'\n"
                        "sections = ['signatures', 'table']\nsignatures = ['Level 3']\n");
  const std::string text = report.pdfText();
  expectParts(text, {"Example Aero", "Depth (in)", "0.126 ± 0.003", "Level 3", "Frame 5 is torn."});
  EXPECT_LT(text.find("Signatures"), text.find("Indications"));
  EXPECT_THAT(text, Not(HasSubstr("Traceability")));
  expectParts(outputOf({"pdfinfo", report.folder() / "report.pdf"}), {"612 x 792 pts"});
}

TEST(Report, ATemplateOfVersionOneOpensWholeAndIsKept) {
  const ScratchFolder scratch;
  const Raster<Colour> logo(3, 2, {10, 20, 30, 128});
  scratch.write("logo.png", pngOf(logo));
  const auto file =
      scratch.write("look.toml", contentOf(HEATWAKE_TESTS_FOLDER "/io/report/template_version_1.toml"));
  create_directory(scratch / "figures");
  for (const auto& [name, content] : filesOfStyle(readReportStyle(file))) {
    scratch.write(name, content);
  }
  const ReportStyle style = styleOfResult(scratch.path());
  EXPECT_EQ(style.company, "Example \"Aero\"");
  EXPECT_EQ(style.logo.pixels, logo.pixels);
  EXPECT_EQ(style.paper, PaperSize::letter);
  EXPECT_EQ(style.unit.symbol, "in");
  EXPECT_THAT(style.sections, ::testing::ElementsAre(ReportSection::views, ReportSection::table));
  EXPECT_THAT(style.signatures, ::testing::ElementsAre("Level 2", "Level 3"));
  ASSERT_EQ(style.views.size(), 1);
  EXPECT_EQ(style.views[0].caption, "From the root");
}

TEST(Report, RefusesAFaultyTemplate) {
  const ScratchFolder scratch;
  for (const auto& [line, words] : {std::pair{"sections = ['tabel']", "table"},
                                    {"logo = 'look.toml'", "PNG"},
                                    {"company = 'M\xFCller'", "UTF-8"},
                                    {"compagny = 'X'", "company"}}) {
    const auto file = scratch.write("look.toml", std::string("version = 1\n") + line);
    EXPECT_THAT([&] { readReportStyle(file); }, ::testing::ThrowsMessage<InputError>(HasSubstr(words)));
  }
}

TEST(Report, IsMadeOfAResultOfTheFirstRelease) {
  const Reported report(sampleWorkspace());
  std::ofstream(report.folder() / "result.json")
      << contentOf(HEATWAKE_TESTS_FOLDER "/io/result/result_version_1.json");
  rewriteReport(report.folder(), readResult(report.folder(), loadPlugins()), styleOfResult(report.folder()));
  expectParts(report.pdfText(), {"3.19 ± 0.08", "Not recorded in this result."});
}

TEST(Report, ShowsAFlawAtTheFarEndOfALongStrip) {
  Workspace workspace;
  const SequenceInfo strip{.width = 12000, .height = 20, .frames = 1};
  workspace.products["sequence"] = sequenceInMemory(strip, std::vector<float>(strip.pixelsPerFrame()));
  Indication flaw = sampleFlaw();
  flaw.outline = shifted(flaw.outline, 11900, 0);
  put(workspace, "indications", Indications{flaw});
  expectParts(Reported(workspace).pdfText(), {"11910"});
}

/// A word of a PDF, in points.
struct Word {
  double left = 0;
  double top = 0;
  double right = 0;
  double bottom = 0;
  std::string text;

  bool covers(const Word& other) const {
    // The boxes are as high as their lines, and may touch.
    const double slack = 0.3 * std::min(bottom - top, right - left);
    return std::min(right, other.right) - std::max(left, other.left) > slack &&
           std::min(bottom, other.bottom) - std::max(top, other.top) > slack + 1;
  }
};

std::vector<std::vector<Word>> wordsByPage(const Reported& report) {
  std::istringstream lines(outputOf({"pdftotext", "-bbox", report.folder() / "report.pdf", "-"}));
  std::vector<std::vector<Word>> pages;
  for (std::string line; std::getline(lines, line);) {
    Word word{.text = line};
    if (line.find("<page") != std::string::npos) {
      pages.emplace_back();
    } else if (std::sscanf(line.c_str(), R"( <word xMin="%lf" yMin="%lf" xMax="%lf" yMax="%lf")", &word.left,
                           &word.top, &word.right, &word.bottom) == 4) {
      pages.back().push_back(word);
    }
  }
  return pages;
}

void expectTidy(const std::vector<Word>& page, bool mayCrowd) {
  EXPECT_GT(page.size(), 15) << "an empty page";
  for (const Word& word : page) {
    EXPECT_TRUE(word.left > 30 && word.right < 595 - 30 && word.top > 20 && word.bottom < 842 - 15)
        << word.text;
    EXPECT_TRUE(
        mayCrowd ||
        std::ranges::none_of(page, [&](const Word& other) { return &other < &word && word.covers(other); }))
        << word.text;
  }
}

class ReportLayout : public ::testing::TestWithParam<int> {};

TEST_P(ReportLayout, KeepsLongNamesAndEveryFlawWithinTheMargins) {
  Job job =
      jobWithHeading(std::string(150, 'W') + " and words of ordinary length, which go on and on and on");
  job.input = std::string(200, 'n');
  job.setup.given["acceptance.max_diameter"] = "0.1 mm";
  const Reported report(workspaceWithFlaws(GetParam()), job, "company = '" + std::string(200, 'C') + "'");
  const auto pages = wordsByPage(report);
  ASSERT_GE(pages.size(), 3);
  for (const auto& page : pages) {
    expectTidy(page, GetParam() == 200 && &page == &pages.front());
  }
  expectParts(report.pdfText(1), {"Serial number", "stated limits", "x (mm)"});
  const std::string text = report.pdfText();
  for (int id = 1; id <= GetParam(); ++id) {
    expectParts(text, {fmt::format("Indication {}: disbond (reject)", id).c_str()});
  }
}

INSTANTIATE_TEST_SUITE_P(Flaws, ReportLayout, ::testing::Values(0, 1, 200));

TEST(Report, HoldsAFrameThatIsWiderThanCairoAllows) {
  Workspace workspace;
  put(workspace, "wide", Map{Image(40000, 2, 1), Dimension::none, "A wide map"});
  EXPECT_THAT(Reported(workspace).pdfText(), ::testing::HasSubstr("A wide map"));
}

}  // namespace
}  // namespace heatwake::testing
