#include <gmock/gmock.h>

#include "heatwake/core/data/flags.h"
#include "heatwake/core/support/error.h"
#include "heatwake/io/report/customer_words.h"
#include "heatwake/io/report/photograph.h"
#include "heatwake/io/report/png_picture.h"
#include "io/report/reported.h"

namespace heatwake::testing {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::Not;

const std::string shortLook =
    R"(sections = ["summary", "entries", "views", "coverage", "equipment", "signatures"])";

TEST(ShortReport, IsTheDefaultAndLeavesTemplatesTheirMeaning) {
  const ScratchFolder folder;
  EXPECT_EQ(readReportStyle("short").sections,
            readReportStyle(folder.write("a.toml", "version = 1\n" + shortLook)).sections);
  EXPECT_EQ(readReportStyle().sections, readReportStyle("short").sections);
  EXPECT_EQ(readReportStyle(folder.write("b.toml", "version = 1\ncompany = 'X'")).sections,
            readReportStyle("full").sections);
}

TEST(ShortReport, TakesFourPagesForSixFlawsWithTheShopsFields) {
  Workspace workspace = sampleWorkspace();
  Indications flaws(6, sampleFlaw());
  for (int index = 0; index < 6; ++index) {
    flaws[index].id = index + 1;
  }
  addFlag(flaws[0], "poor-fit");
  addFlag(flaws[1], "added-by-person");
  put(workspace, "indications", flaws);
  workspace.warnings = {"Frame 5 is torn; set input.frames to leave it out."};
  Job job = sampleJob();
  job.setup.given.insert({{"report.customer", "<Example>"},
                          {"report.date", "2026-03-02"},
                          {"fields.1.name", "Bay"},
                          {"fields.1.value", "North"},
                          {"equipment.1.name", "Camera"},
                          {"equipment.1.due", "2026-03-01"},
                          {"acceptance.max_diameter", "2 mm"}});
  const std::string text = Reported(workspace, job, shortLook).pdfText();
  EXPECT_THAT(
      text, AllOf(HasSubstr("Customer <Example>"), HasSubstr("Bay North"), HasSubstr("2026-03-01 (overdue)"),
                  HasSubstr("Found by"), HasSubstr("gave 1 warning;"), HasSubstr("Frame 5 is torn."),
                  HasSubstr("Indication 6: disbond (reject)")));
  EXPECT_THAT(text, AllOf(Not(HasSubstr("Page 5")), Not(HasSubstr("poor-fit")),
                          Not(HasSubstr("input.frames")), Not(HasSubstr("max_diameter"))));
}

TEST(ShortReport, KeepsFactsAndDropsAdvice) {
  EXPECT_EQ(forCustomer("It thins from 2.1 mm to 1.5 mm. Check that against the drawing. It may be a taper."),
            "It thins from 2.1 mm to 1.5 mm. It may be a taper.");
  EXPECT_EQ(forCustomer("camera.frame_rate (50 Hz) replaces the time stamps; remove it to use them."),
            "The stated frame rate (50 Hz) replaces the time stamps.");
  const std::string reason = "The depth of #1, 0.5 ± 0.1 mm, is flagged as doubtful; the limit is 1 mm.";
  EXPECT_EQ(forCustomer(reason), reason);
}

TEST(ShortReport, KeepsAPhotographAtASizeThatAPageNeeds) {
  const ScratchFolder folder;
  ReportStyle style = readReportStyle();
  style.addPhotograph(
      {.given = {{"report.photograph", folder.write("part.png", pngOf({3000, 600, {200, 30, 10}}))}}});
  EXPECT_EQ(style.photograph, Raster<Colour>(1000, 200, {200, 30, 10}));
  EXPECT_TRUE(filesOfStyle(style).contains("figures/photograph.png"));
  EXPECT_THROW(readPhotograph(folder.write("part.jpg", "no picture")), InputError);
}

}  // namespace
}  // namespace heatwake::testing
