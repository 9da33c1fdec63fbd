#include "ide/desktop/masterscope/graph_panel.h"

#include <QBoxLayout>
#include <QLabel>
#include <QLineEdit>
#include <QPushButton>
#include <QSpinBox>

#include "ide/desktop/common/file_choice.h"
#include "ide/desktop/common/theme.h"
#include "ide/desktop/masterscope/graph_canvas.h"
#include "ide/session/draft.h"

namespace reprise {

GraphPanel::GraphPanel(Workbench& workbench)
    : workbench_(workbench),
      function_(new QLineEdit),
      depth_(new QSpinBox),
      legend_(theme::plainLabel()),
      canvas_(new GraphCanvas) {
    function_->setPlaceholderText(tr("The function in the centre"));
    depth_->setPrefix(tr("Depth "));
    depth_->setRange(1, 9);
    depth_->setValue(2);
    legend_->setWordWrap(true);
    auto* fit = new QPushButton(tr("Fit"));
    auto* save = new QPushButton(tr("Export…"));
    setLayout(theme::column(
        {theme::row({function_, depth_, fit, save}, function_), canvas_, theme::row({legend_}, legend_)}, canvas_));
    canvas_->setContextMenuPolicy(Qt::CustomContextMenu);
    connect(canvas_, &QWidget::customContextMenuRequested, this, [this](QPoint point) {
        if (!canvas_->nameAt(point).isEmpty()) workbench_.popUpMenuFor(canvas_->nameAt(point), *canvas_, point);
    });
    connect(function_, &QLineEdit::returnPressed, this, [this] { centreOn(function_->text().trimmed()); });
    connect(depth_, &QSpinBox::valueChanged, this, &GraphPanel::refresh);
    connect(fit, &QPushButton::clicked, canvas_, &Canvas::fitAll);
    connect(save, &QPushButton::clicked, this, &GraphPanel::exportGraph);
    connect(canvas_, &GraphCanvas::chosen, this, &GraphPanel::centreOn);
    connect(&workbench.lisp, &LispLink::eventEnded, this, &GraphPanel::refresh);
}

void GraphPanel::centreOn(const QString& function) {
    centre_ = function;
    function_->setText(function);
    refresh();
}

void GraphPanel::showEvent(QShowEvent* /*event*/) { refresh(); }

void GraphPanel::refresh() {
    if (centre_.isEmpty()) return legend_->setText(tr("Type the name of a function above, and press Enter."));
    if (!isVisible()) return;
    const auto draw = [name = centre_.toStdString(), depth = depth_->value()](const Session& session) {
        return session.callGraph(name, depth);
    };
    workbench_.lisp.look(this, draw, [this](const GraphAnswer& answer) {
        const QString cut = answer.graph.isCutShort ? tr("Only the nearest calls fit. ") : "";
        legend_->setText(
            answer.error ? qt(*answer.error)
                         : cut + tr("Orange is recursive; dashed red is undefined. Click a function to centre on it."));
        canvas_->showGraph(answer.graph);
    });
}

void GraphPanel::exportGraph() {
    if (canvas_->graph().nodes.empty()) return;
    const QString name = qt(canvas_->graph().nodes.front().name);
    chooseFileToWrite(*this, tr("Export the Call Graph"), "calls.svg", {"SVG (*.svg)", "PNG (*.png)", "DOT (*.dot)"},
                      [this, name](const QString& path) {
                          workbench_.lisp.submit(
                              QString("(SAVECALLGRAPH '%1 %2 %3)")
                                  .arg(name, qt(stringLiteral(path.toStdString())), QString::number(depth_->value())));
                      });
}

}  // namespace reprise
