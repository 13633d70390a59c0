#pragma once

#include <QCoreApplication>

#include "heatwake/viewers/workstation/session.h"

namespace heatwake::viewer {

/// Makes decisions of what a person draws or clicks. Those that return false have said what was amiss.
class OutlineEditor {
  Q_DECLARE_TR_FUNCTIONS(OutlineEditor)

 public:
  explicit OutlineEditor(Session& session) : session_(session) {}

  void add(const Polygon& outline);
  /// These three are for the selected indication.
  bool redraw(const Polygon& outline);
  bool split(const Segment& line);
  bool mergeWith(Point place);

  /// Outlines the spot at half of its contrast. An indication that is there is redrawn.
  void size(const Image& picture, Point place);
  /// Grows that outline anew, if nothing else has been changed since.
  void widen(double notches);

 private:
  struct Sizing {
    Image picture;
    Point place;
    Polygon replaced;
    double share = 0.5;
    std::vector<ProjectStep> stepsAfter;
  };

  /// Null if it is none, or is locked.
  const Indication* changeable(const Indication* flaw);
  bool grow(Sizing sizing, bool amends);
  void selectWithin(const Polygon& outline);

  Session& session_;
  std::optional<Sizing> sizing_;
};

}  // namespace heatwake::viewer
