#pragma once

#include <QWidget>
#include <functional>

#include "heatwake/viewers/display/heat_section.h"

namespace heatwake::viewer {

/// The surface of a simulated part above a cross-section through it.
class HeatFlowView : public QWidget {
 public:
  /// `choose` is told the pixel of the surface that the user presses or drags over.
  HeatFlowView(const HeatFlow& flow, const FlowSection& section, std::function<void(QPoint)> choose);

  /// Where the pictures lie.
  QRectF surfaceFrame() const;
  QRectF sectionFrame() const;

 protected:
  void paintEvent(QPaintEvent* event) override;
  void mousePressEvent(QMouseEvent* event) override;
  void mouseMoveEvent(QMouseEvent* event) override;

 private:
  void paintSurface(QPainter& painter) const;
  void paintSection(QPainter& painter) const;

  const HeatFlow& flow_;
  const FlowSection& section_;
  std::function<void(QPoint)> choose_;
};

}  // namespace heatwake::viewer
