#include <QProcess>
#include <QPushButton>
#include <QTableWidget>

#include <vtkRenderer.h>

#include "desk.h"
#include "heatwake/core/support/locations.h"
#include "heatwake/io/result/on_part.h"
#include "heatwake/viewers/workstation/scene_view.h"
#include "heatwake/viewers/workstation/thermogram.h"

namespace heatwake::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::SizeIs;

class WholePart : public Desk {
 protected:
  /// The demo's pixels are 0.35 mm wide, and these landmarks say 0.7 mm.
  void clickRectangle() {
    press(Qt::Key_Q);
    for (const Point corner : {Point{10, 10}, {160, 10}, {160, 110}}) {
      clickAt(corner);
    }
    answering({withText("105 x 70")}, [&] { clickAt({10, 110}); });
  }

  void clickInScene(Point pixel) {
    vtkRenderer& renderer = *find<viewer::SceneView>().scene().renderer();
    const viewer::Place place = viewer::Ground::ofPart(state()).at(pixel, 0);
    renderer.SetWorldPoint(place[0], place[1], place[2], 1);
    renderer.WorldToDisplay();
    auto& canvas = find<QWidget>("canvas");
    QTest::mouseClick(
        &canvas, Qt::LeftButton, {},
        QPointF(renderer.GetDisplayPoint()[0], canvas.height() - renderer.GetDisplayPoint()[1]).toPoint());
    settle();
  }
};

TEST_F(WholePart, LandmarksAreClickedAndGiveThePartsMillimetres) {
  openDemo();
  const double before = find<QTableWidget>("defects").item(0, 3)->text().section(' ', 0, 0).toDouble();
  clickRectangle();
  ASSERT_NE(placementOf(state().workspace()), nullptr) << banner().toStdString();
  EXPECT_NEAR(find<QTableWidget>("defects").item(0, 3)->text().section(' ', 0, 0).toDouble(), 2 * before,
              0.05 * before);
  EXPECT_NEAR(state().placeOf({60, 60}).x, 35, 0.3);
  EXPECT_NEAR(state().lengthOf({Point{10, 50}, {110, 50}}), 70, 0.4);

  press(Qt::Key_D);
  answering({withText("35, 3.5 cm")}, [&] { clickAt({60, 60}); });
  EXPECT_EQ(session().project().setup.at("landmarks.5.at"), R"(["35 mm", "3.5 cm"])");
  EXPECT_TRUE(session().hasResult());
  clickAt({60, 60});
  clickAt({10, 10});
  EXPECT_THAT(banner().toStdString(), HasSubstr("at least 4"));
  EXPECT_TRUE(find<viewer::Thermogram>().isVisible());
}

TEST_F(WholePart, APipeIsRoundInTheSceneAndInItsExports) {
  openDemo();
  clickRectangle();
  session().edit("", [](viewer::Project& project) {
    project.setup["specimen.shape"] = "cylinder";
    project.setup["specimen.radius"] = "100 mm";
  });
  settle();
  ASSERT_TRUE(session().hasResult()) << banner().toStdString();
  const auto ground = viewer::Ground::ofPart(state());
  const Point3 chord = viewer::toPoint3(ground.at({10, 110}, 0)) - viewer::toPoint3(ground.at({10, 10}, 0));
  EXPECT_NEAR(chord.length(), 200 * std::sin(0.35), 0.8) << "under an arc of 70 mm";
  chooseTab("viewTabs", 1);
  clickInScene({170, 115});
  EXPECT_NEAR(state().probe.x, 170, 2);
  EXPECT_NEAR(state().probe.y, 115, 2);

  answering({withText(inFolder("pipe.vtp"))}, [&] { trigger("exportPart"); });
  EXPECT_THAT(contentOf(folder / "pipe.vtp"),
              ::testing::AllOf(HasSubstr("\"value\""), HasSubstr("\"depth_mm\""), HasSubstr("\"id\"")));
  answering({withText(inFolder("pipe.gltf"))}, [&] { trigger("exportPart"); });
  const std::string scene = contentOf(folder / "pipe.gltf");
  EXPECT_NE(scene.find("COLOR_0"), scene.rfind("COLOR_0")) << "the surface and the flaws are both coloured";
}

TEST_F(WholePart, AClickOnAMergedResultLeadsToItsBestView) {
  openDemo();
  for (const char* name : {"left", "right"}) {
    answering({withText(inFolder(name))}, [&] { trigger("exportReport"); });
  }
  ASSERT_EQ(QProcess::execute(HEATWAKE_PROGRAM,
                              {"merge", inFolder("left"), inFolder("right"), "--no-report", "--out",
                               inFolder("both"), "--offsets", R"([["0 mm", "0 mm"], ["63 mm", "0 mm"]])"}),
            0);
  session().open(folder / "both");
  settle();
  EXPECT_THAT(state().indications(), SizeIs(12));
  chooseTab("viewTabs", 1);
  clickInScene({300, 120});
  EXPECT_EQ(find<QPushButton>("bestView").text(), "Open view 2");
  const Point place = state().placeOf(state().probe);
  click("bestView");
  EXPECT_EQ(session().project().input.filename(), "right");
  EXPECT_NEAR(state().placeOf(state().probe).x, place.x - 63, 0.4);
}

}  // namespace
}  // namespace heatwake::testing
