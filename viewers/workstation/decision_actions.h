#pragma once

#include <QAction>

#include "heatwake/viewers/workstation/session.h"

namespace heatwake::viewer {

/// What a person can decide without drawing, for menus, buttons and keys.
class DecisionActions : public QObject {
  Q_OBJECT

 public:
  /// Questions are asked over `window`, which owns the actions.
  DecisionActions(Session& session, QWidget* window);

  /// For the selected indication, the most usual first.
  const QList<QAction*>& onIndication() const { return onIndication_; }
  QAction* nextUndecided() const { return next_; }
  QAction* onPart() const { return part_; }

 private:
  QAction* newAction(const char* name, const QString& text, const QKeySequence& key, const QString& hint);
  void addForSelection(const char* name, const QString& text, const QKeySequence& key, const QString& hint,
                       const std::function<void(const Indication&)>& work);
  std::optional<std::string> ask(const QString& title, const QString& question, bool mayBeEmpty);
  void accept(const Indication& flaw);
  void reclassify(const Indication& flaw);
  void decideOnPart();
  void selectNext();
  void refresh();

  Session& session_;
  QWidget* window_;
  QList<QAction*> onIndication_;
  QAction* next_;
  QAction* part_;
};

}  // namespace heatwake::viewer
