#pragma once

#include "heatwake/viewers/workstation/session.h"

namespace heatwake::viewer {

/// Turns clicks into the setup's landmarks.
class LandmarkEditor {
 public:
  LandmarkEditor(Session& session, QWidget* window) : session_(session), window_(window) {}

  /// Asks for its place on the part. One that lies within `reach` pixels is removed instead.
  void toggle(Point pixel, double reach);
  /// After the fourth, it asks for the rectangle's sides and returns true.
  bool addCorner(Point pixel);
  void dropCorners() { corners_.clear(); }

 private:
  Session& session_;
  QWidget* window_;
  Polygon corners_;
};

/// From a project's setup.
void removeLandmarks(Project& project);

}  // namespace heatwake::viewer
