// Times the workstation on a recording: from launch to its first frame, decisions, and scrubbing in each
// view. It needs a display, such as that of xvfb-run.

#include <QApplication>
#include <QProcess>
#include <QScreen>
#include <QSlider>
#include <QTabBar>
#include <QTemporaryDir>
#include <chrono>

#include "heatwake/core/data/statistics.h"
#include "heatwake/viewers/workstation/main_window.h"
#include "heatwake/viewers/workstation/theme.h"

namespace heatwake::viewer {
namespace {

double secondsTaken(const std::function<void()>& work) {
  const auto began = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count();
}

/// Whether the screen shows the thermogram's dark surround, which is drawn together with the frame.
bool showsFrame(QScreen& screen) {
  const QImage row = screen.grabWindow(0, 0, screen.size().height() / 3, screen.size().width(), 1).toImage();
  for (int x = 0; x < row.width(); ++x) {
    if (row.pixelColor(x, 0) == QColor(34, 38, 46)) {
      return true;
    }
  }
  return false;
}

double secondsToFirstFrame(const QString& shot) {
  QProcess program;
  const double seconds = secondsTaken([&] {
    program.start(HEATWAKE_PROGRAM, {"view", shot});
    while (!showsFrame(*QApplication::primaryScreen())) {
      if (program.waitForFinished(10) || program.state() == QProcess::NotRunning) {
        throw std::runtime_error("heatwake view ended without showing a frame");
      }
    }
  });
  program.kill();
  program.waitForFinished();
  return seconds;
}

void measureScrubbing(const std::filesystem::path& shot) {
  MainWindow window(loadPlugins());
  window.setGeometry(QApplication::primaryScreen()->geometry());
  window.show();
  Session& session = window.session();
  const auto finish = [&] {
    while (session.worker().isBusy()) {
      QApplication::processEvents(QEventLoop::WaitForMoreEvents);
    }
  };
  session.open(shot);
  finish();
  const double inspection = secondsTaken([&] {
    session.inspect();
    finish();
  });
  fmt::print("| The inspection | {:.2f} s |\n", inspection);
  for (const char* action : {"accept", "redraw"}) {
    std::vector<float> shown;
    std::vector<float> settled;
    for (const Indication& flaw : Indications(session.state().indications())) {
      const std::string drawn = action == std::string("redraw") ? spelledRegions({flaw.outline}) : "";
      shown.push_back(static_cast<float>(secondsTaken([&] {
        session.decide({}, action, {flaw.outline}, {{"to", drawn}});
        window.repaint();
      })));
      settled.push_back(shown.back() + static_cast<float>(secondsTaken(finish)));
    }
    fmt::print(
        "| To {}, median and longest | shown in {:.3f} and {:.3f} s, settled in {:.2f} and {:.2f} s |\n",
        action, median(shown), quantile(shown, 1), median(settled), quantile(settled, 1));
  }
  session.setLogarithmicTime(false);
  auto& views = *window.findChild<QTabBar*>("viewTabs");
  auto& slider = *window.findChild<QSlider*>("timeSlider");
  for (int view = 0; view < views.count(); ++view) {
    views.setCurrentIndex(view);
    session.setLook({.channel = view == 0 ? "import/sequence" : "contrast/contrast"});
    QApplication::processEvents();
    constexpr int steps = 50;
    const double seconds = secondsTaken([&] {
      for (int step = 1; step <= steps; ++step) {
        slider.setValue(step * slider.maximum() / steps);
        QApplication::processEvents();
        QApplication::sync();
      }
    });
    fmt::print("| Scrubbing: {} | {:.0f} frames a second |\n", views.tabText(view).toStdString(),
               steps / seconds);
  }
}

}  // namespace
}  // namespace heatwake::viewer

int main(int count, char** words) {
  if (count != 2) {
    fmt::print(stderr, "Usage: benchmark_workstation RECORDING\n");
    return 2;
  }
  try {
    const QTemporaryDir settings;
    qputenv("XDG_CONFIG_HOME", settings.path().toLocal8Bit());
    const QApplication application(count, words);
    heatwake::viewer::styleApplication();
    fmt::print("| Launch to first frame | {:.2f} s |\n", heatwake::viewer::secondsToFirstFrame(words[1]));
    heatwake::viewer::measureScrubbing(words[1]);
  } catch (const std::exception& error) {
    fmt::print(stderr, "{}\n", error.what());
    return 1;
  }
}
