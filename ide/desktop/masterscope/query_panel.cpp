#include "ide/desktop/masterscope/query_panel.h"

#include <QBoxLayout>
#include <QCompleter>
#include <QLabel>
#include <QLineEdit>
#include <QStringListModel>
#include <QTreeWidget>

#include "ide/desktop/common/theme.h"
#include "ide/desktop/common/widgets.h"

namespace reprise {
namespace {

enum Column : std::uint16_t { Name = Qt::UserRole, Place, Example };

constexpr std::size_t mostRows = 5000;

QString counted(std::size_t count, const char* noun) {
    return QString("%L1 %2%3").arg(count).arg(noun, count == 1 ? "" : "s");
}

}  // namespace

QueryPanel::QueryPanel(Workbench& workbench)
    : workbench_(workbench),
      box_(widgets::field(tr("Question for Masterscope"), tr("Ask, as in: who calls FOO"))),
      completions_(new QStringListModel(this)),
      summary_(widgets::label()),
      tree_(new QTreeWidget) {
    tree_->setAccessibleName(tr("Answer"));
    widgets::useCodeFont(*tree_, 1);
    box_->setClearButtonEnabled(true);
    box_->setCompleter(new QCompleter(completions_, this));
    box_->completer()->setCaseSensitivity(Qt::CaseInsensitive);
    summary_->setWordWrap(true);
    summary_->setContentsMargins(8, 0, 8, 6);
    tree_->setHeaderHidden(true);
    tree_->setIndentation(14);
    tree_->setUniformRowHeights(true);
    tree_->setFrameShape(QFrame::NoFrame);
    tree_->setContextMenuPolicy(Qt::CustomContextMenu);
    setLayout(widgets::column({widgets::row({box_}, box_), summary_, tree_}, tree_));
    setFocusProxy(box_);
    connect(box_, &QLineEdit::returnPressed, this, &QueryPanel::askWhatIsTyped);
    connect(box_, &QLineEdit::textEdited, this, &QueryPanel::offerCompletions);
    connect(tree_, &QTreeWidget::itemClicked, this, &QueryPanel::open);
    connect(tree_, &QTreeWidget::itemActivated, this, &QueryPanel::open);
    connect(tree_, &QWidget::customContextMenuRequested, this, [this](QPoint point) {
        const QString name = tree_->indexAt(point).data(Name).toString();
        if (!name.isEmpty()) workbench_.popUpMenuFor(name, *tree_->viewport(), point);
    });
    connect(&workbench.lisp, &LispLink::eventEnded, this, &QueryPanel::refresh);
    connect(&workbench.lisp, &LispLink::queryAnswered, this, [this](const QString& query, const QueryAnswer& answer) {
        box_->setText(query);
        liveQuery_.reset();
        if (!Session::changesThings(query.toStdString())) liveQuery_ = request::AskMasterscope{query.toStdString()};
        showAnswer(answer);
    });
    theme::follow(*this, [this] {
        if (shown_ == QueryAnswer() && !liveQuery_) showExamples();
    });
}

void QueryPanel::showExamples() {
    liveQuery_.reset();
    shown_ = {};
    tree_->clear();
    summary_->setText(tr("Ask about your program, like this:"));
    for (const char* example :
         {"who calls FOO", "who does FOO call", "who sets COUNT freely", "who smashes any variable", "who fetches NAME",
          "who is not called", "show paths from FOO to BAR", "describe FOO", "check"}) {
        auto* row = new QTreeWidgetItem(tree_, {example});
        row->setData(0, Example, true);
        row->setForeground(0, theme::colours().accent);
    }
}

void QueryPanel::ask(const QueryRequest& query) {
    workbench_.lisp.look(
        this, [query](const Session& session) { return session.wordsOf(query); },
        [this](const std::string& words) { box_->setText(qt(words)); });
    liveQuery_ = query;
    refresh();
}

void QueryPanel::askWhatIsTyped() {
    if (box_->text().trimmed().isEmpty()) return showExamples();
    const request::AskMasterscope query{box_->text().toStdString()};
    if (Session::changesThings(query.typed)) return workbench_.lisp.perform(query);
    liveQuery_ = query;
    refresh();
}

void QueryPanel::refresh() {
    if (!liveQuery_) return;
    workbench_.lisp.look(
        this, [query = *liveQuery_](const Session& session) { return session.ask(query); },
        [this](const QueryAnswer& answer) { showAnswer(answer); });
}

void QueryPanel::showAnswer(const QueryAnswer& answer) {
    if (shown_ == answer) return;
    shown_ = answer;
    tree_->clear();
    const auto addRow = [this](QTreeWidgetItem* parent, const std::string& text) {
        auto* row = new QTreeWidgetItem(parent, {qt(text)});
        row->setToolTip(0, widgets::toolTip(qt(text)));
        return row;
    };
    std::map<std::string, QTreeWidgetItem*> headings;
    const auto headingOf = [&](const std::string& name) {
        QTreeWidgetItem*& heading = headings[name];
        if (heading == nullptr) heading = addRow(tree_->invisibleRootItem(), name);
        heading->setFont(0, theme::bold());
        heading->setData(0, Name, qt(name));
        return heading;
    };
    for (std::size_t index = 0; index < std::min(answer.places.size(), mostRows); ++index) {
        const QueryAnswer::Place& place = answer.places[index];
        addRow(headingOf(place.function), place.code)->setData(0, Place, static_cast<qulonglong>(index));
    }
    // The names are the answer itself when it is not the functions that hold the places.
    const bool listsNames =
        !std::ranges::all_of(answer.names, [&](const std::string& name) { return headings.contains(name); });
    if (answer.places.empty()) std::ranges::for_each(answer.names, headingOf);
    const bool hasReport = answer.places.empty() && answer.lines.size() > 1;
    for (std::size_t index = 0; hasReport && index < std::min(answer.lines.size(), mostRows); ++index)
        addRow(tree_->invisibleRootItem(), answer.lines[index]);
    tree_->expandAll();
    QString summary =
        answer.places.empty()
            ? ""
            : tr("%1 in %2.").arg(counted(answer.places.size(), "place"), counted(headings.size(), "function"));
    if (answer.places.size() > mostRows)
        summary = tr("The first %1 of %2 places.").arg(mostRows).arg(answer.places.size());
    if (answer.places.empty() ? answer.lines.empty() && answer.names.empty() : listsNames || answer.value == "T")
        summary = qt(answer.value).left(400) + "\n" + summary;
    if (answer.places.empty() && answer.lines.size() == 1) summary = qt(answer.lines.front());
    summary_->setText(answer.error ? qt(*answer.error) : summary.trimmed());
    summary_->setVisible(!summary_->text().isEmpty());
}

void QueryPanel::offerCompletions() {
    if (box_->text().isEmpty()) return showExamples();
    const QString start = box_->text().left(box_->text().lastIndexOf(' ') + 1);
    const std::string word = box_->text().mid(start.size()).toStdString();
    const auto words = workbench_.lisp.ask([word](const Session& session) { return session.queryCompletions(word); });
    QStringList offered;
    for (const std::string& name : words.value_or(std::vector<std::string>())) offered.append(start + qt(name));
    completions_->setStringList(offered);
}

void QueryPanel::open(const QTreeWidgetItem* row) {
    if (row->data(0, Place).isValid()) {
        const QueryAnswer::Place& place = shown_.places.at(row->data(0, Place).toULongLong());
        Q_EMIT workbench_.itemWanted({Item::Kind::Function, place.function}, place.path);
    } else if (row->data(0, Name).isValid()) {
        workbench_.goToDefinition(row->data(0, Name).toString());
    } else if (row->data(0, Example).isValid()) {
        box_->setText(row->text(0));
        box_->setFocus();
        const QRegularExpressionMatch name = QRegularExpression("[A-Z]+").match(row->text(0));
        if (name.hasMatch())
            box_->setSelection(static_cast<int>(name.capturedStart()), static_cast<int>(name.capturedLength()));
    }
}

}  // namespace reprise
