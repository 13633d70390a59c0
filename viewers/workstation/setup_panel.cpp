#include "heatwake/viewers/workstation/setup_panel.h"

#include <QComboBox>
#include <QFormLayout>
#include <QLabel>
#include <QLineEdit>
#include <QPushButton>
#include <QTimer>
#include <algorithm>

#include "heatwake/core/setup/acceptance.h"
#include "heatwake/core/setup/layers.h"
#include "heatwake/core/setup/materials.h"
#include "heatwake/core/setup/setup_file.h"
#include "heatwake/core/setup/shop_fields.h"
#include "heatwake/core/setup/units.h"
#include "heatwake/core/support/words.h"
#include "heatwake/io/result/wording.h"
#include "heatwake/viewers/workstation/qt_values.h"
#include "heatwake/viewers/workstation/widgets.h"

namespace heatwake::viewer {
namespace {

QString valueOfKey(const Session& session, const std::string& key) {
  return session.project().setup.contains(key) ? toQt(session.project().setup.at(key)) : QString();
}

/// What the recording itself says, for a key that the user has left empty.
std::optional<QString> recordedValue(const ViewState& state, const std::string& key) {
  const auto& times = state.timeline.times;
  if (key == "camera.frame_rate" && state.timeline.clock == Dimension::time && times.size() > 1) {
    return toQt(formatQuantity(static_cast<double>(times.size() - 1) / (times.back() - times.front()),
                               Dimension::frequency, 4));
  }
  if (key == "camera.pixel_size" && state.pixelSize()) {
    return toQt(formatQuantity(*state.pixelSize(), Dimension::length, 4));
  }
  return std::nullopt;
}

/// "Zone 2 name", "Landmark 3 at", or else the key without its table.
std::string labelOfKey(const std::string& key) {
  const std::size_t dot = key.find('.');
  if (!key.starts_with("zones.") && !key.starts_with("landmarks.")) {
    return titleFromName(key.substr(dot + 1));
  }
  return titleFromName(fmt::format("{}_{}_{}", key.substr(0, dot - 1),
                                   key.substr(dot + 1, key.find('.', dot + 1) - dot - 1),
                                   key.substr(key.rfind('.') + 1)));
}

/// Removes the keys that the new value of one would contradict.
void makeRoomFor(Settings& setup, const std::string& key) {
  const std::string table = key.substr(0, key.rfind('.') + 1);
  std::erase_if(setup, [&](const auto& item) {
    const std::string& other = item.first;
    return (key.ends_with(".material") && other.starts_with(table) && !other.ends_with(".thickness")) ||
           (key == "camera.pixel_size" && other.starts_with("camera.scale_"));
  });
}

}  // namespace

SetupPanel::SetupPanel(Session& session) : session_(session) {
  setWidgetResizable(true);
  setFrameShape(QFrame::NoFrame);
  setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
  for (const LibraryMaterial& material : builtInMaterials()) {
    materials_ << toQt(material.name);
  }
  materials_.sort();
  rebuild();
  connect(&session, &Session::projectChanged, this, &SetupPanel::refresh);
  connect(&session, &Session::analysisChanged, this, &SetupPanel::refresh);
  connect(&session, &Session::opened, this, [this] {
    requested_.clear();
    requestedLayers_ = 1;
    rebuild();
  });
}

int SetupPanel::layerCount() const {
  int count = requestedLayers_;
  for (const auto& [key, value] : session_.project().setup) {
    count = std::max<int>(count, std::min<int>(layerOf(key).value_or(0), 20));
  }
  return count;
}

void SetupPanel::refresh() {
  const bool lacksField = std::ranges::any_of(
      session_.project().setup, [this](const auto& item) { return !fields_.contains(item.first); });
  if (lacksField || layerCount() != shownLayers_) {
    rebuild();
  }
  showValues();
}

void SetupPanel::showValues() {
  widget()->setEnabled(session_.isEditable());
  for (const auto& [key, show] : fields_) {
    show();
  }
}

void SetupPanel::rebuild() {
  // Losing the focus would make a field edit the project in the middle of another edit.
  for (QLineEdit* field : findChildren<QLineEdit*>()) {
    field->setModified(false);
  }
  // The old form may be in the middle of a signal.
  if (QWidget* old = takeWidget()) {
    old->hide();
    old->deleteLater();
  }
  fields_.clear();
  auto* page = new QWidget;
  form_ = new QFormLayout(page);
  form_->setVerticalSpacing(4);
  addLayers();
  addHeading(tr("Camera"));
  addText(tr("Frame rate"), "camera.frame_rate", "50 Hz");
  addText(tr("Pixel size"), "camera.pixel_size", "0.4 mm");
  addHeading(tr("Heating"));
  addChoice(tr("Kind"), "excitation.kind", {"flash", "long-pulse", "step", "periodic"}, "flash");
  addText(tr("Duration"), "excitation.duration", "5 ms");
  addText(tr("Frequency"), "excitation.frequency", "0.5 Hz, or as found");
  addChoice(tr("Lamp's side"), "excitation.side", {"front", "back"}, "front");
  addHeading(tr("Acceptance"));
  addText(tr("Largest diameter"), "acceptance.max_diameter", "15 mm");
  addText(tr("Least depth"), "acceptance.min_depth", "1 mm");
  addGroup(tr("All limits"), acceptanceKeys());
  addList(tr("Rule"), tr("Add a rule by zone or kind"), limitRuleKeys());
  addHeading(tr("Report"));
  addText(tr("Part"), "report.part", {});
  addText(tr("Serial number"), "report.serial", {});
  addText(tr("Operator"), "report.operator", {});
  addText(tr("Procedure"), "report.procedure", {});
  const auto shopKeysIn = [](std::string_view table) {
    std::vector<std::string> keys = shopKeys();
    std::erase_if(keys, [&](const std::string& key) { return !key.starts_with(table); });
    return keys;
  };
  addGroup(tr("Customer, drawing and certificate"), shopKeysIn("report."));
  addList(tr("Equipment"), tr("Add equipment"), shopKeysIn("equipment."));
  addList(tr("Field"), tr("Add a field of your own"), shopKeysIn("fields."));
  addText(tr("Reference standard"), "standard.file", "panel.toml");

  addOtherKeys();
  setWidget(page);
  showValues();
}

void SetupPanel::addHeading(const QString& text) {
  auto* heading = new QLabel(text);
  heading->setObjectName("heading");
  form_->addRow(heading);
}

void SetupPanel::addText(const QString& label, const std::string& key, const QString& example) {
  QLineEdit* field = newTextField(this, [this, key](const QString& text) { set(key, text); });
  field->setObjectName(toQt(key));
  field->setToolTip(asToolTip(key));
  field->setMinimumWidth(90);
  fields_[key] = [this, field, key, example] {
    showUnlessTyping(*field, valueOfKey(session_, key));
    const auto recorded = recordedValue(session_.state(), key);
    const QString hint = example.isEmpty() ? QString() : tr("such as %1").arg(example);
    field->setPlaceholderText(recorded ? tr("%1, as found").arg(*recorded) : hint);
  };
  form_->addRow(newPlainLabel(label), field);
}

void SetupPanel::addChoice(const QString& label, const std::string& key, const QStringList& choices,
                           const QString& unset) {
  auto* field = new QComboBox;
  field->setObjectName(toQt(key));
  field->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
  field->setMaxVisibleItems(24);
  field->addItems(choices);
  connect(field, &QComboBox::textActivated, this,
          [this, key, unset](const QString& text) { set(key, text == unset ? QString() : text); });
  fields_[key] = [this, field, key, unset] {
    const QString value = valueOfKey(session_, key);
    const QString shown = value.isEmpty() ? unset : value;
    if (field->findText(shown) < 0) {
      field->insertItem(0, shown);
    }
    field->setCurrentText(shown);
  };
  form_->addRow(label, field);
}

bool SetupPanel::isWanted(const std::string& key) const {
  return requested_.contains(key) || session_.project().setup.contains(key);
}

void SetupPanel::addOffer(const QString& text, const std::vector<std::string>& keys) {
  auto* button = new QPushButton(text);
  button->setObjectName("offer." + toQt(keys.back()));
  connect(button, &QPushButton::clicked, this, [this, keys] { request(keys); });
  form_->addRow(button);
}

void SetupPanel::request(const std::vector<std::string>& keys) {
  requested_.insert(keys.begin(), keys.end());
  rebuild();
  QTimer::singleShot(0, this, [this, key = toQt(keys.front())] {
    if (auto* field = widget()->findChild<QWidget*>(key)) {
      field->setFocus();
      ensureWidgetVisible(field);
    }
  });
}

void SetupPanel::addGroup(const QString& offer, const std::vector<std::string>& keys) {
  std::vector<std::string> hidden;
  for (const std::string& key : keys) {
    if (fields_.contains(key)) {
      continue;
    }
    if (isWanted(key)) {
      addText(toQt(labelOfKey(key)), key, {});
    } else {
      hidden.push_back(key);
    }
  }
  if (!hidden.empty()) {
    addOffer(offer, hidden);
  }
}

void SetupPanel::addList(const QString& item, const QString& offer,
                         const std::vector<std::string>& firstKeys) {
  for (int number = 1;; ++number) {
    const std::vector<std::string> keys = namesOf(firstKeys, [=](std::string key) {
      return key.replace(key.find(".1."), 3, fmt::format(".{}.", number));
    });
    if (std::ranges::none_of(keys, [this](const std::string& key) { return isWanted(key); })) {
      return addOffer(offer, keys);
    }
    addHeading(QString("%1 %2").arg(item).arg(number));
    for (const std::string& key : keys) {
      const QString label = toQt(titleFromName(key.substr(key.rfind('.') + 1)));
      if (key.ends_with(".kind")) {
        addChoice(label, key, {tr("(any)"), "disbond", "material-loss", "inclusion"}, tr("(any)"));
      } else {
        addText(label, key, {});
      }
    }
  }
}

void SetupPanel::addLayers() {
  shownLayers_ = layerCount();
  for (int layer = 1; layer <= shownLayers_; ++layer) {
    const std::string table = fmt::format("layers.{}.", layer);
    const QString heading = layer == 1 ? tr("Top layer") : tr("Layer %1").arg(layer);
    addHeading(shownLayers_ == 1 ? tr("Part") : heading);
    std::vector<std::string> properties = layerKeys();
    std::erase_if(properties, [&](const std::string& name) {
      return name == "material" || name == "thickness" || !isWanted(table + name);
    });
    addChoice(tr("Material"), table + "material", materials_,
              properties.empty() ? tr("(choose)") : tr("(as below)"));
    addText(tr("Thickness"), table + "thickness", "3 mm");
    for (const std::string& name : properties) {
      addText(toQt(titleFromName(name)).replace("Lateral conductivity", "Lateral"), table + name, {});
    }
  }
  auto* more = new QPushButton(tr("Add a layer"));
  auto* fewer = new QPushButton(tr("Remove the last"));
  more->setObjectName("addLayer");
  fewer->setEnabled(shownLayers_ > 1);
  connect(more, &QPushButton::clicked, this, [this] {
    requestedLayers_ = shownLayers_ + 1;
    refresh();
  });
  connect(fewer, &QPushButton::clicked, this, [this] {
    requestedLayers_ = shownLayers_ - 1;
    session_.edit(tr("Remove a layer"), [last = shownLayers_](Project& project) {
      std::erase_if(project.setup, [=](const auto& item) { return layerOf(item.first) == last; });
    });
    refresh();
  });
  auto* row = new QHBoxLayout;
  row->addWidget(more);
  row->addWidget(fewer);
  form_->addRow(row);
}

void SetupPanel::addOtherKeys() {
  addHeading(tr("Other keys"));
  std::set<std::string> keys = requested_;
  for (const auto& [key, value] : session_.project().setup) {
    keys.insert(key);
    if (key.starts_with("zones.") && key.ends_with(".region")) {
      const std::string zone = key.substr(0, key.rfind('.'));
      keys.insert({zone + ".exclude", zone + ".layers.1.thickness"});
    }
  }
  for (const std::string& key : keys) {
    if (!fields_.contains(key)) {
      const QString name = toQt(labelOfKey(key));
      addText(fontMetrics().elidedText(name, Qt::ElideRight, 130), key, {});
    }
  }
  auto* offer = new QComboBox;
  offer->setObjectName("addKey");
  offer->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
  offer->setMaxVisibleItems(30);
  offer->addItem(tr("Add a key…"));
  for (const std::string& key : setupKeys()) {
    for (int layer = 1; layer <= (layerOf(key) ? shownLayers_ : 1); ++layer) {
      const QString numbered = toQt(key).replace(".1.", QString(".%1.").arg(layer));
      offer->addItems(fields_.contains(numbered.toStdString()) ? QStringList() : QStringList(numbered));
    }
  }
  connect(offer, qOverload<int>(&QComboBox::activated), this, [this, offer](int index) {
    if (index > 0) {
      request({offer->currentText().toStdString()});
    }
  });
  form_->addRow(offer);
}

void SetupPanel::set(const std::string& key, const QString& value) {
  session_.edit(tr("Set %1").arg(toQt(key)), [&](Project& project) {
    project.setup.erase(key);
    if (!value.trimmed().isEmpty()) {
      makeRoomFor(project.setup, key);
      project.setup[key] = value.trimmed().toStdString();
    }
  });
}

}  // namespace heatwake::viewer
