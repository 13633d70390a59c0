#pragma once

#include <QWidget>

#include "heatwake/viewers/workstation/session.h"

namespace heatwake::viewer {

enum class Tool {
  point,
  probe,
  ruler,
  region,
  sound,
  exclude,
  zone,
  landmark,
  rectangle,
  indication,
  size,
  redraw,
  split,
  merge
};

/// One picture with its overlays, which can be zoomed, panned and drawn on.
class Thermogram : public QWidget {
  Q_OBJECT

 public:
  struct Viewport {
    double zoom = 1;  ///< of the size that fits
    QPointF shift;    ///< of the middle, in the image's pixels
  };

  explicit Thermogram(Session& session);

  void setPicture(Picture picture);
  const Picture& picture() const { return picture_; }
  void setTool(Tool tool);
  void setViewport(Viewport viewport);
  void setOutlinesShown(bool shown);
  /// From the image's pixels.
  QTransform toWidget() const;
  /// What the strip under the picture says of the place under the pointer.
  QString readout() const;
  /// The selected indication's signal-to-noise ratio in this picture; empty if it has none.
  QString clarity() const;

 Q_SIGNALS:
  void viewportChanged(heatwake::viewer::Thermogram::Viewport viewport);
  /// The wheel's notches while the tool is `size`.
  void widened(double notches);
  /// With one point for a tool that clicks, two for a line, and otherwise an outline.
  void drawn(heatwake::viewer::Tool tool, const heatwake::Polygon& shape);

 protected:
  void paintEvent(QPaintEvent* event) override;
  void mousePressEvent(QMouseEvent* event) override;
  void mouseMoveEvent(QMouseEvent* event) override;
  void mouseReleaseEvent(QMouseEvent* event) override;
  void mouseDoubleClickEvent(QMouseEvent* event) override;
  void wheelEvent(QWheelEvent* event) override;
  void leaveEvent(QEvent* event) override;

 private:
  QRectF stage() const;
  Point pixelUnder(QPointF position) const;
  Polygon draftShape() const;
  bool drawsLine() const { return tool_ == Tool::ruler || tool_ == Tool::split; }
  bool placesLandmark() const { return tool_ == Tool::landmark || tool_ == Tool::rectangle; }
  bool clicks() const {
    return placesLandmark() || tool_ == Tool::probe || tool_ == Tool::size || tool_ == Tool::merge;
  }

  Session& session_;
  Picture picture_;
  QImage image_;
  QString clarity_;
  Tool tool_ = Tool::point;
  Viewport viewport_;
  bool outlinesShown_ = true;
  std::optional<QPointF> pointer_;
  QPointF pressed_;
  bool dragged_ = false;
  bool freehand_ = false;
  Polygon trail_;
};

}  // namespace heatwake::viewer
