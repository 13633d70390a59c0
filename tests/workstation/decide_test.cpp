#include <QApplication>
#include <QDateTime>
#include <QInputDialog>
#include <QMenu>
#include <QPushButton>
#include <QTimer>
#include <algorithm>

#include "desk.h"
#include "heatwake/core/data/flags.h"
#include "heatwake/core/support/locations.h"
#include "heatwake/io/result/decisions.h"
#include "heatwake/io/result/stored_result.h"
#include "heatwake/viewers/workstation/thermogram.h"

namespace heatwake::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::SizeIs;

class Deciding : public Desk {
 protected:
  void turnWheel(int notches) {
    const QPoint place = screenPlaceOf(soundPlace);
    QWheelEvent turn(place, place, {}, {0, 120 * notches}, Qt::NoButton, {}, Qt::NoScrollPhase, false);
    QApplication::sendEvent(&find<viewer::Thermogram>(), &turn);
    settle();
  }

  static Answer withItem(const QString& text) {
    return [text](QDialog& dialog) {
      dynamic_cast<QInputDialog&>(dialog).setTextValue(text);
      dialog.accept();
    };
  }

  std::string verdict() { return find<QPushButton>("verdict").text().toStdString(); }
  const Indication& selection() { return *state().selection(); }
};

TEST_F(Deciding, ByKeysWithTheVerdictInView) {
  openDemo();
  session().edit("", [](viewer::Project& project) { project.setup["acceptance.max_diameter"] = "1 mm"; });
  settle();
  EXPECT_THAT(verdict(), ::testing::AllOf(HasSubstr("Reject: beyond"), HasSubstr("6 undecided")));
  clickAt(squareFlaw);
  answering({withText(" ")}, [&] { press(Qt::Key_Y); });
  EXPECT_FALSE(isDecided(selection()));
  answering({withText("concession 12")}, [&] { press(Qt::Key_Y); });
  EXPECT_TRUE(isFlagged(selection(), "accepted-by-person"));

  press(Qt::Key_U);
  EXPECT_EQ(selection().id, 2);
  QTest::keyClick(window.get(), Qt::Key_F);
  EXPECT_THAT(verdict(), HasSubstr("4 undecided")) << "it shows before the worker has answered";
  EXPECT_FALSE(session().hasResult());
  settle();
  press(Qt::Key_L);
  EXPECT_FALSE(find<QAction>("dismiss").isEnabled());
  press(Qt::Key_L);
  answering({withItem("Inclusion")}, [&] { press(Qt::Key_T); });
  EXPECT_EQ(selection().kind, FlawKind::inclusion);

  answering({withItem("Accept the part"), withText("a test coupon")}, [&] { click("verdict"); });
  EXPECT_THAT(verdict(), HasSubstr("Accept: by a person"));
  press(Qt::Key_Z, Qt::ControlModifier);
  EXPECT_THAT(verdict(), HasSubstr("Reject"));
}

TEST_F(Deciding, TheRightButtonOffersThemForWhatIsUnderIt) {
  openDemo();
  auto& picture = find<viewer::Thermogram>();
  QTest::mouseClick(&picture, Qt::RightButton, {}, screenPlaceOf(blobFlaw));
  QTimer::singleShot(0, [this] {
    auto& menu = dynamic_cast<QMenu&>(*QApplication::activePopupWidget());
    QTest::mouseClick(&menu, Qt::LeftButton, {}, menu.actionGeometry(&find<QAction>("reject")).center());
  });
  QContextMenuEvent request(QContextMenuEvent::Mouse, screenPlaceOf(blobFlaw));
  QApplication::sendEvent(&picture, &request);
  settle();
  EXPECT_TRUE(isFlagged(*state().indicationAt(blobFlaw), "rejected-by-person"));
  EXPECT_THAT(verdict(), HasSubstr("Reject: by a person"));
}

TEST_F(Deciding, OutlinesAreEditedAndAllIsThereWhenTheProjectIsOpenedAgain) {
  openDemo();
  const Indications found = state().indications();
  clickAt(squareFlaw);
  answering({withText("a label")}, [&] { press(Qt::Key_Delete); });
  press(Qt::Key_C);
  clickAt(soundPlace);
  EXPECT_THAT(banner().toStdString(), HasSubstr("Nothing stands out"));
  clickAt(squareFlaw);
  ASSERT_THAT(state().indications(), SizeIs(6));
  const double diameter = selection().diameter();
  EXPECT_NEAR(diameter, found[0].diameter(), 0.15 * diameter);
  EXPECT_NEAR(selection().depth, found[0].depth, 0.1 * found[0].depth);
  EXPECT_THAT(find<viewer::Thermogram>().clarity().toStdString(), HasSubstr("Indication 7 has an SNR of"));
  turnWheel(4);
  ASSERT_THAT(state().indications(), SizeIs(6));
  EXPECT_GT(selection().diameter(), diameter + 0.5);

  press(Qt::Key_K);
  dragAlong({{30, 10}, {30, 50}});
  EXPECT_THAT(state().indications(), SizeIs(7));
  clickAt({26, 31});
  press(Qt::Key_M);
  clickAt({34, 31});
  EXPECT_THAT(state().indications(), SizeIs(6));
  press(Qt::Key_V);
  clickAt(blobFlaw);
  press(Qt::Key_E);
  dragAlong({{22, 88}, {44, 88}, {44, 108}, {22, 108}});
  EXPECT_NEAR(selection().area(), 440, 25);
  answering({withItem("Reject the part"), withText("too many")},
            [&] { press(Qt::Key_D, Qt::ControlModifier); });

  answering({withText(inFolder("out"))}, [&] { trigger("exportReport"); });
  const StoredResult stored = readResult(folder / "out", session().registry());
  EXPECT_EQ(stored.ruling->headline(), "Reject: by a person's decision");
  ASSERT_THAT(decisionsIn(stored.workspace), SizeIs(6));
  EXPECT_TRUE(QDateTime::fromString(decisionsIn(stored.workspace)[0].time.c_str(), Qt::ISODate).isValid());

  const Indications left = state().indications();
  session().save(folder / "job.heatwake");
  newWindow();
  session().open(folder / "job.heatwake");
  settle();
  EXPECT_THAT(verdict(), HasSubstr("Reject: by a person"));
  EXPECT_TRUE(
      std::ranges::equal(state().indications(), left, [](const Indication& one, const Indication& other) {
        return one.id == other.id && one.area() == other.area() && one.depth == other.depth;
      }));
}

TEST_F(Deciding, ARecordingOpensWithTheSetupBesideIt) {
  session().open(shareFolder() / "demo/coating-disbonds.tif");
  settle();
  EXPECT_THAT(banner().toStdString(), HasSubstr("coating-disbonds.toml"));
  EXPECT_TRUE(session().project().setup == viewer::openDemo().project.setup);
}

}  // namespace
}  // namespace heatwake::testing
