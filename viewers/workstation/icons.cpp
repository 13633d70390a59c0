#include "heatwake/viewers/workstation/icons.h"

#include <QApplication>
#include <QIconEngine>
#include <QPainter>
#include <QPalette>
#include <QSvgRenderer>
#include <map>

namespace heatwake::viewer {
namespace {

/// Strokes an SVG path on a grid of 24 by 24.
class LineIcon final : public QIconEngine {
 public:
  explicit LineIcon(const char* path) : path_(path) {}

  QIconEngine* clone() const override { return new LineIcon(path_); }

  void paint(QPainter* painter, const QRect& box, QIcon::Mode mode, QIcon::State /*state*/) override {
    const QColor ink = QApplication::palette().color(
        mode == QIcon::Disabled ? QPalette::Disabled : QPalette::Active, QPalette::ButtonText);
    const QString svg =
        QString(R"(<svg viewBox="0 0 24 24"><path d="%1" fill="none" stroke="%2" )"
                R"(stroke-width="1.8" stroke-linecap="round" stroke-linejoin="round"/></svg>)")
            .arg(path_, ink.name());
    QSvgRenderer(svg.toUtf8()).render(painter, box);
  }

  QPixmap pixmap(const QSize& size, QIcon::Mode mode, QIcon::State state) override {
    QPixmap picture(size);
    picture.fill(Qt::transparent);
    QPainter painter(&picture);
    paint(&painter, picture.rect(), mode, state);
    return picture;
  }

 private:
  const char* path_;
};

}  // namespace

QIcon iconFor(const QString& name) {
  static const std::map<QString, const char*> paths = {
      {"pointTool", "M6 3v16l4-4 3 6 3-1.5-3-6h6z"},
      {"probeTool", "M12 3v6M12 15v6M3 12h6M15 12h6"},
      {"rulerTool", "M3 16L16 3l5 5L8 21zM7 12l2 2M10 9l2 2M13 6l2 2"},
      {"regionTool", "M4 9V4h5M15 4h5v5M20 15v5h-5M9 20H4v-5"},
      {"soundTool", "M4 4h16v16H4zM8 12l3 3 5-6"},
      {"excludeTool", "M4 4h16v16H4zM4 20L20 4M4 12l8-8M12 20l8-8"},
      {"zoneTool", "M3 6h18v5h-6v8H9v-8H3z"},
      {"landmarkTool", "M12 21C3 11 6 3 12 3s9 8 0 18M12 9v1"},
      {"rectangleTool", "M6 6l14-2-2 16-15-3z"},
      {"indicationTool", "M12 4C5 3 3 10 4 15s9 7 13 3 3-13-5-14M12 9v6M9 12h6"},
      {"sizeTool", "M12 4C1 4 1 20 12 20S23 4 12 4M12 11v2M11 12h2M12 8c-5.5 0-5.5 8 0 8s5.5-8 0-8"},
      {"redrawTool", "M4 20l1-5L16 4l4 4L9 19zM14 6l4 4"},
      {"splitTool", "M9 6C2 7 2 17 9 18zM15 6c7 1 7 11 0 12zM12 2v20"},
      {"mergeTool", "M12 9C6 1 0 12 5 16c3 2 5 1 7-1 6 8 12-3 7-7-3-2-5-1-7 1"},
      {"outlines", "M2 12c5-9 15-9 20 0-5 9-15 9-20 0M12 9c-4 0-4 6 0 6s4-6 0-6"},
      {"sideBySide", "M3 5h8v14H3zM13 5h8v14h-8z"},
      {"more", "M5 11v2M12 11v2M19 11v2"},
      {"nextUndecided", "M4 12h15M13 6l6 6-6 6"},
      {"accept", "M4 13l5 5L20 6"},
      {"reject", "M5 5l14 14M19 5L5 19"},
      {"dismiss", "M4 7h16M9 7V4h6v3M6 7l1 13h10l1-13"},
      {"reclassify", "M4 4h8l9 9-8 8-9-9zM8 8h1"},
      {"annotate", "M4 5h16v11h-9l-4 4v-4H4z"},
      {"lock", "M5 11h14v9H5zM8 11V8c0-5 8-5 8 0v3"},
      {"decideOnPart", "M4 20h16M6 16h12v-3h-4V9c3-7-7-7-4 0v4H6z"},
      {"exportReport", "M6 3h8l5 5v13H6zM9 12h7M9 16h7"},
      {"inspect", "M10 4C2 4 2 16 10 16s8-12 0-12M15 15l6 6"},
      {"foldPanels", "M3 5h18v14H3zM15 5v14"},
      {"play", "M7 4v16l13-8z"},
      {"pause", "M8 5v14M16 5v14"},
      {"previousFrame", "M6 5v14M19 5v14l-10-7z"},
      {"nextFrame", "M18 5v14M5 5v14l10-7z"},
  };
  return paths.contains(name) ? QIcon(new LineIcon(paths.at(name))) : QIcon();
}

}  // namespace heatwake::viewer
