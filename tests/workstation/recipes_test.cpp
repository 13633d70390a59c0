#include <QComboBox>
#include <QLabel>
#include <QPushButton>
#include <QSpinBox>
#include <QTableWidget>
#include <QTextEdit>
#include <cmath>

#include "desk.h"
#include "heatwake/viewers/workstation/chart_view.h"
#include "heatwake/viewers/workstation/thermogram.h"

namespace heatwake::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::SizeIs;

class Recipes : public Desk {
 protected:
  void open(const std::string& name, const std::string& content) {
    session().open(folder.write(name, content));
    settle();
  }
  const Chart& chart() { return find<viewer::ChartView>().chart(); }
  std::string recipeText() { return find<QPushButton>("recipe").text().toStdString(); }
};

TEST_F(Recipes, EnhancingKeepsTheFlawsAndTheBestImageIsOneClickAway) {
  openDemo();
  const Product contrast = state().workspace().products.at("contrast");
  trigger("run enhance");
  EXPECT_THAT(state().indications(), SizeIs(6));
  EXPECT_EQ(state().workspace().products.at("contrast"), contrast);
  EXPECT_EQ(session().look().channel, "tsr/tsr_coefficient_0");
  QTest::keyClick(window.get(), Qt::Key_PageUp);
  QTest::keyClick(window.get(), Qt::Key_PageUp);
  EXPECT_EQ(session().look().channel, "tsr/tsr_coefficient_2");
  choose("channel", "PPT phase");
  EXPECT_EQ(session().look().channel, "ppt/ppt_phase_2");
  EXPECT_THAT(state().picture.quantity, HasSubstr("Hz"));

  showPanel("Best images");
  clickAt(blobFlaw);
  auto& table = find<QTableWidget>("clarity");
  ASSERT_GT(table.rowCount(), 50);
  EXPECT_GT(table.item(0, 1)->text().toDouble(), 2 * table.item(table.rowCount() - 1, 1)->text().toDouble());
  QTest::mouseClick(table.viewport(), Qt::LeftButton, {}, table.visualItemRect(table.item(0, 0)).center());
  EXPECT_EQ(state().channel(session().look().channel)->title, table.item(0, 0)->text().toStdString());
  EXPECT_GT(std::abs(colourAt(blobFlaw).lightness() - colourAt(soundPlace).lightness()), 40);
  showPanel("Charts");
  choose("chartList", find<QComboBox>("chartList").itemText(11));
  EXPECT_THAT(find<QTextEdit>("readings").toPlainText().toStdString(), HasSubstr("Component 6"));
  clickAt(soundPlace);
  EXPECT_EQ(table.rowCount(), 0);

  trigger("undo");
  EXPECT_EQ(state().channel("ppt/ppt_phase_2"), nullptr);
}

TEST_F(Recipes, AnInspectionFollowsTheHeatingUntilItIsEdited) {
  open("frame.csv", "8,2,3\n4,5,7\n9,1,1\n");
  const auto heat = [&](const QString& kind) { choose("excitation.kind", kind); };
  heat("periodic");
  EXPECT_EQ(recipeText(), "Recipe: inspect-periodic");
  EXPECT_EQ(viewer::areaStepOf(session().project()), "phase-flaws");
  heat("flash");
  EXPECT_EQ(recipeText(), "Recipe: inspect");
  skipModelFit();
  heat("periodic");
  EXPECT_EQ(recipeText(), "Recipe: edited");
}

TEST_F(Recipes, CurvesAreChartedAndFitted) {
  std::string table = "time (s),left (K),right (K)\n";
  for (int k = -9; k <= 60; ++k) {
    const double rise = k > 0 ? 1 / std::sqrt(0.01 * k) : 0;
    table += fmt::format("{},{},{}\n", 0.01 * k, 295 + rise, 295 + 2 * rise);
  }
  open("curves.csv", table);
  EXPECT_FALSE(find<viewer::Thermogram>().isVisible());
  ASSERT_THAT(chart().series, SizeIs(2));
  EXPECT_NEAR(chart().series[1].x[13], 0.04, 1e-9);
  EXPECT_NEAR(chart().series[1].y[13], 305 - 273.15, 1e-3);

  trigger("run tsr");
  EXPECT_EQ(banner(), "");
  ASSERT_THAT(chart().series, SizeIs(4));
  EXPECT_EQ(chart().series[3].name, "right, fit");
  EXPECT_NEAR(chart().series[3].y.back(), 2 / std::sqrt(0.6), 1e-3);
  EXPECT_THAT(find<QTextEdit>("readings").toPlainText().toStdString(), HasSubstr("right"));
}

TEST_F(Recipes, AScanHasAChartForEachUnit) {
  open("scan.csv", "position (mm),amplitude (K),phase (deg)\n0,1.5,-45\n1,1.7,-40\n2,1.6,-42\n");
  ASSERT_EQ(find<QComboBox>("chartList").count(), 2);
  EXPECT_EQ(chart().x.label, "Position (mm)");
  EXPECT_NEAR(chart().series.at(0).y.at(1), -40, 1e-4);
  openDemo();
  EXPECT_TRUE(find<viewer::Thermogram>().isVisible());
  EXPECT_EQ(find<QComboBox>("chartList").count(), 11);
}

}  // namespace
}  // namespace heatwake::testing
