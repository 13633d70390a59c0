#pragma once

#include <QScrollArea>
#include <functional>
#include <map>
#include <set>

#include "heatwake/viewers/workstation/session.h"

class QFormLayout;

namespace heatwake::viewer {

/// What the operator knows: the usual keys as a form, and any other key on request.
class SetupPanel : public QScrollArea {
  Q_OBJECT

 public:
  explicit SetupPanel(Session& session);

 private:
  void refresh();
  void showValues();
  void rebuild();
  void addHeading(const QString& text);
  void addText(const QString& label, const std::string& key, const QString& example);
  void addChoice(const QString& label, const std::string& key, const QStringList& choices,
                 const QString& unset);
  bool isWanted(const std::string& key) const;
  /// Shows fields for these keys from now on.
  void request(const std::vector<std::string>& keys);
  void addOffer(const QString& text, const std::vector<std::string>& keys);
  /// The keys that are wanted, and a button for the others.
  void addGroup(const QString& offer, const std::vector<std::string>& keys);
  /// Each table of a [[list]], and a button for one more.
  void addList(const QString& item, const QString& offer, const std::vector<std::string>& firstKeys);
  void addLayers();
  void addOtherKeys();
  void set(const std::string& key, const QString& value);
  int layerCount() const;

  Session& session_;
  QStringList materials_;
  QFormLayout* form_ = nullptr;
  std::map<std::string, std::function<void()>> fields_;  // each shows its key's value
  std::set<std::string> requested_;
  int requestedLayers_ = 1;
  int shownLayers_ = 0;
};

}  // namespace heatwake::viewer
