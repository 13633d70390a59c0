#include "heatwake/viewers/workstation/landmark_editor.h"

#include <QInputDialog>
#include <QRegularExpression>
#include <cmath>

namespace heatwake::viewer {

void removeLandmarks(Project& project) {
  std::erase_if(project.setup, [](const auto& item) { return item.first.starts_with("landmarks."); });
}

void LandmarkEditor::toggle(Point pixel, double reach) {
  for (const auto& [number, known] : landmarksIn(session_.project())) {
    if (std::hypot(known.x - pixel.x, known.y - pixel.y) < reach) {
      session_.edit(QObject::tr("Remove a landmark"),
                    [table = "landmarks." + std::to_string(number)](Project& project) {
                      project.setup.erase(table + ".pixel");
                      project.setup.erase(table + ".at");
                    });
      return;
    }
  }
  const QString place = QInputDialog::getText(
      window_, QObject::tr("Landmark"),
      QObject::tr("Its x, y on the part, such as 13, 19 in millimetres. On a mesh, x, y, z:"));
  if (!place.trimmed().isEmpty()) {
    session_.edit(QObject::tr("Add a landmark"),
                  [&](Project& project) { addLandmark(project, pixel, place.toStdString()); });
  }
}

bool LandmarkEditor::addCorner(Point pixel) {
  corners_.push_back(pixel);
  if (corners_.size() < 4) {
    const std::array next = {QObject::tr("top right"), QObject::tr("bottom right"),
                             QObject::tr("bottom left")};
    Q_EMIT session_.hinted(QObject::tr("Now click the %1 corner.").arg(next.at(corners_.size() - 1)));
    return false;
  }
  const Polygon corners = std::exchange(corners_, {});
  const QString answer = QInputDialog::getText(
      window_, QObject::tr("Rectangle"),
      QObject::tr("Its width and height on the part, such as 100 x 60 in millimetres:"));
  const QStringList sides = answer.split(QRegularExpression(QString::fromUtf8("[x×]")));
  if (sides.size() != 2) {
    session_.say(
        answer.isEmpty()
            ? QString()
            : QObject::tr("A rectangle needs two sides, such as 100 x 60; click its corners again."));
    return true;
  }
  session_.edit(QObject::tr("Place a rectangle"), [&](Project& project) {
    removeLandmarks(project);
    const QStringList places = {"0; 0", sides[0] + "; 0", sides[0] + ';' + sides[1], "0;" + sides[1]};
    for (int corner = 0; corner < 4; ++corner) {
      addLandmark(project, corners[corner], places[corner].toStdString());
    }
  });
  return true;
}

}  // namespace heatwake::viewer
