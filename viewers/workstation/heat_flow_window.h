#pragma once

#include <QTimer>
#include <QWidget>
#include <filesystem>

#include "heatwake/viewers/display/heat_section.h"

class QBoxLayout;
class QLabel;
class QSlider;

namespace heatwake::viewer {

class HeatFlowView;

/// Plays the interior field of a simulation.
class HeatFlowWindow : public QWidget {
  Q_OBJECT

 public:
  /// Throws InputError.
  explicit HeatFlowWindow(const std::filesystem::path& file, QWidget* parent = nullptr);

  /// From the beginning.
  void play();
  const FlowSection& section() const { return section_; }
  HeatFlowView& view() { return *view_; }

 private:
  QBoxLayout* sectionRow();
  QBoxLayout* timeRow();
  void refresh();

  HeatFlow flow_;
  FlowSection section_;
  HeatFlowView* view_;
  QSlider* place_;
  QLabel* placeLabel_;
  QSlider* moment_;
  QLabel* momentLabel_;
  QAction* playing_;
  QTimer timer_;
};

}  // namespace heatwake::viewer
