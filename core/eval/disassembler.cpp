#include "core/eval/disassembler.h"

#include <fmt/format.h>

#include <unordered_set>

#include "core/eval/translator.h"
#include "core/forms/builtin.h"
#include "core/memory/lists.h"
#include "core/memory/trees.h"
#include "core/syntax/printer.h"

namespace reprise {
namespace {

class Disassembler {
public:
    explicit Disassembler(const Code& code) : code_(code) {
        for (const Value& constant : code.constants) constantCells_.insert(&constant);
        for (const Symbol* parameter : code.parameters) numberIfTemporary(valueOf(*parameter));
        for (const Instruction& instruction : code.instructions) {
            if (instruction.op == Op::Bind) numberIfTemporary(valueOf(*instruction.symbol));
        }
    }

    std::string listing() const {
        constexpr std::size_t closingInstructions = 2;
        std::string lines = heading();
        for (const Instruction& instruction :
             std::span(code_.instructions).first(code_.instructions.size() - closingInstructions)) {
            checkInterrupt();
            lines += fmt::format("\n{:>4}  {:<14} {}", code_.positionOf(&instruction), infoOf(instruction.op).name,
                                 operandsOf(instruction));
            lines.erase(lines.find_last_not_of(' ') + 1);
        }
        for (const Region& region : code_.regions) lines += "\n" + regionText(region);
        return lines;
    }

private:
    /// A temporary's own name depends on how much has been translated before.
    void numberIfTemporary(Value name) {
        if (!isTemporaryVariable(name) || assoc(name, temporaries_)) return;
        temporaries_ = cons(cons(name, intern(fmt::format("$${}", length(temporaries_) + 1))), temporaries_);
    }

    std::string textOf(Value value) const {
        return describeForm(isVast(value) ? value : substitute(temporaries_, value));
    }
    std::string constantText(Value constant) const { return textOf(constantForm(constant)); }

    /// A cell is a constant of the code's, or else the value cell with which a symbol begins.
    std::string cellText(const Value* cell) const {
        if (constantCells_.contains(cell)) return constantText(*cell);
        return textOf(valueOf(*reinterpret_cast<const Symbol*>(cell)));
    }

    std::string heading() const {
        if (code_.kind == CodeKind::Form) return "Form";
        ListBuilder names;
        for (const Symbol* parameter : code_.parameters) names.add(valueOf(*parameter));
        const Convention convention = code_.convention;
        const bool quotes = convention == Convention::QuotedSpread || convention == Convention::QuotedNospread;
        const bool spreads = convention == Convention::Spread || convention == Convention::QuotedSpread;
        return fmt::format("{}{} {}", code_.name ? textOf(code_.name) + ": " : "", quotes ? "NLAMBDA" : "LAMBDA",
                           textOf(spreads ? names.list() : car(names.list())));
    }

    std::string targetOf(const Instruction& jump) const {
        return fmt::format("to {}", code_.positionOf(&jump) + jump.count);
    }
    std::string branchOf(const Instruction& test) const { return fmt::format("{} if {}", targetOf(test), test.sense); }

    std::string inlinedOperands(const Instruction& instruction) const {
        std::string text;
        for (const Value* cell : {instruction.first, instruction.second}) {
            if (cell != nullptr) text += cellText(cell) + " ";
        }
        if (infoOf(instruction.op).role == OpInfo::Role::InlinedTest) text += branchOf(instruction) + " ";
        const Builtin* fallback = code_.locationOf(&instruction).fallback;
        return fallback != nullptr ? text + "[" + textOf(fallback->name) + "]" : text;
    }

    std::string operandsOf(const Instruction& instruction) const {
        using Format = OpInfo::Format;
        switch (infoOf(instruction.op).format) {
            case Format::Count: return std::to_string(instruction.count);
            case Format::Constant: return constantText(instruction.constant);
            case Format::Symbol: return textOf(valueOf(*instruction.symbol));
            case Format::Call: return fmt::format("{} {}", textOf(valueOf(*instruction.symbol)), instruction.count);
            case Format::Builtin:
                return fmt::format("{} {}", textOf(as<Builtin>(instruction.constant)->name), instruction.count);
            case Format::Jump: return targetOf(instruction);
            case Format::Keys: return textOf(instruction.constant) + " " + branchOf(instruction);
            case Format::Source: return textOf(car(code_.locationOf(&instruction).cell));
            case Format::Cells: return inlinedOperands(instruction);
            case Format::None: break;
        }
        return {};
    }

    std::string regionText(const Region& region) const {
        const char* kind = region.kind == Region::Kind::Prog       ? "Prog"
                           : region.kind == Region::Kind::Errorset ? "Errorset"
                                                                   : "Protect";
        std::string text =
            fmt::format("{} from {} until {}, landing at {}", kind, region.begin, region.end, region.landing);
        for (const auto& [label, position] : region.labels) text += fmt::format(", {} at {}", textOf(label), position);
        return text;
    }

    const Code& code_;
    std::unordered_set<const Value*> constantCells_;
    Value temporaries_;  ///< Each paired with its name in the listing.
};

}  // namespace

std::string listingOf(const Code& code) { return Disassembler(code).listing(); }

}  // namespace reprise
