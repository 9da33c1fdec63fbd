#include <gtest/gtest.h>

#include <random>

#include "tests/support/lisp.h"

namespace reprise {
namespace {

/// Each @ stands for something random: a List cell, any Value, a Symbol, a small Number, or a Function's name.
const std::vector<std::string> mutations{"(RPLACA @L @V)",
                                         "(RPLACD @L (LIST @V))",
                                         "(RPLNODE @L @V NIL)",
                                         "(RPLNODE2 @L (LIST @V))",
                                         "(NCONC @L (LIST @V))",
                                         "(NCONC1 @L @V)",
                                         "(ATTACH @V @L)",
                                         "(TCONC QUEUE @V)",
                                         "(LCONC QUEUE (LIST @V @V))",
                                         "(ENDCOLLECT (DOCOLLECT @V (DOCOLLECT 1 NIL)) @L)",
                                         "(DREVERSE @L)",
                                         "(DREMOVE @N @L)",
                                         "(DSUBST @S @N PAIRS)",
                                         "(DSUBLIS '((1 . 2) (2 . 3)) PAIRS)",
                                         "(PUTASSOC @S @V PAIRS)",
                                         "(LISTPUT @L @S @V)",
                                         "(LISTPUT1 @L @S @V)",
                                         "(SORT @L (FUNCTION NILL))",
                                         "(MERGE @L (LIST 1 2) (FUNCTION NILL))",
                                         "(MERGEINSERT @N @L)",
                                         "(MAPCONC (LIST @L (LIST 1)) (FUNCTION PROG1))",
                                         "(DUNPACK @S @L)",
                                         "(DCHCON @S @L)",
                                         "(SCRATCHLIST @L (ADDTOSCRATCHLIST @V))",
                                         "(SET @S @V)",
                                         "(SETQ A @V)",
                                         "(PSETQ A B B A)",
                                         "(SETTOPVAL @S @V)",
                                         "(LET (A) (SETTOPVAL 'A @V))",
                                         "(RPAQ B @V)",
                                         "(ADDTOVAR C 1 2)",
                                         "(APPENDTOVAR C 3)",
                                         "(push C @V)",
                                         "(pop C)",
                                         "(swap (CAR @L) A)",
                                         "(PUTPROP @S @S @V)",
                                         "(ADDPROP @S 'MANY @V)",
                                         "(REMPROP @S @S)",
                                         "(REMPROPLIST @S '(A B))",
                                         "(CHANGEPROP @S @S @S)",
                                         "(DEFLIST (LIST (LIST @S @V)) @S)",
                                         "(SETPROPLIST @S (LIST @S @V))",
                                         "(PUTD @F (LIST 'LAMBDA NIL @N))",
                                         "(MOVD @F @F)",
                                         "(DEFINEQ (F1 (LAMBDA (X) (LIST X @N))))",
                                         "(SAVEDEF @F)",
                                         "(UNSAVEDEF @F)",
                                         "(EDITF F1 (N @N))",
                                         "(TRACE F1)",
                                         "(UNTRACE F1)",
                                         "(DEFMACRO F2 (X) @N)",
                                         "(RECORD A (X@N Y))",
                                         "(SETA ARRAY @N @V)",
                                         "(SETA BYTES @N @N)",
                                         "(SETCASEARRAY BYTES @N @N)",
                                         "(PUTHASH @V @V TABLE)",
                                         "(PUTHASH @S NIL TABLE)",
                                         "(CLRHASH TABLE)",
                                         "(REHASH TABLE OTHER)",
                                         "(for I to 40 do (PUTHASH I @N OTHER))",
                                         "(RPLSTRING TEXT @N @S)",
                                         "(RPLCHARCODE PART 1 6@N)",
                                         "(GNC TEXT)",
                                         "(GLC PART)",
                                         "(SUBSTRING TEXT 1 2 PART)",
                                         "(replace KEY of DATUM with @V)",
                                         "(add (fetch SIZE of DATUM) @N)",
                                         "(create NODE smashing DATUM KEY _ @V)",
                                         "(SETSYNTAX 6@N 'BREAKCHAR READER)",
                                         "(SETSEPR (LIST 6@N) 1 READER)",
                                         "(RESETREADTABLE READER T)",
                                         "(RADIX 10)",

                                         "(ERROR @N)"};

constexpr const char* world = R"((PROGN
  (DATATYPE NODE (KEY (SIZE FIXP)))
  (SETQ CELLS (for I to 4 join (for TAIL on (LIST 1 2 3 4) collect TAIL)))
  (SETQ PAIRS (COPY '((A . 1) (B . 2)))) (SETQ QUEUE (TCONC NIL 1)) (SETQ A 1) (SETQ B 2) (SETQ C NIL)
  (SETQ ARRAY (ARRAY 4)) (SETQ BYTES (ARRAY 5 'BYTE 0 0)) (SETQ TABLE (HASHARRAY)) (SETQ OTHER (HASHARRAY))
  (SETQ TEXT (CONCAT "abcdefghijklmnop")) (SETQ PART (SUBSTRING TEXT 2 12)) (SETQ READER (COPYREADTABLE T))
  (SETQ DATUM (EVAL '(create NODE)))
  (DEFINEQ (F1 (LAMBDA (X) X))
    (CONTENTS (LAMBDA (X)
      (SELECTQ (TYPENAME X)
        (LISTP (LIST (CAR X) (CDR X)))
        (LITATOM (AND (MEMB X '(A B C F1 F2)) (LIST (GETTOPVAL X) (GETD X) (GETPROPLIST X))))
        (ARRAYP (for I from (ARRAYORIG X) as J to (ARRAYSIZE X) collect (ELT X I)))
        (HARRAYP (CONS (HARRAYPROP X 'NUMKEYS) (for KEY in (APPEND '(A B C) CELLS (for I to 40 collect I)) collect (GETHASH KEY X))))
        (STRINGP (CHCON X))
        (READTABLEP (for CODE from 60 to 65 collect (GETSYNTAX CODE X)))
        (NODE (LIST (fetch KEY of X) (fetch SIZE of X)))
        NIL)))
    (SNAPSHOT (LAMBDA NIL
      (bind (WAITING _ (APPEND CELLS (LIST 'A 'B 'C 'F1 'F2 PAIRS QUEUE ARRAY BYTES TABLE OTHER TEXT PART READER DATUM))) SEEN X
        while WAITING unless (ASSOC (SETQ X (pop WAITING)) SEEN)
        do (push SEEN (CONS X (CONTENTS X))) (SETQ WAITING (APPEND (CDAR SEEN) WAITING))
        finally (RETURN SEEN))))
    (DIFFERING (LAMBDA (SNAPSHOT)
      (for ENTRY in SNAPSHOT count (NOT (for THEN in (CDR ENTRY) as NOW in (CONTENTS (CAR ENTRY)) always (EQ THEN NOW))))))
  )))";

class Programs {
public:
    explicit Programs(unsigned seed) : random_(seed) {}

    std::string event() {
        std::string forms;
        for (std::size_t count = 1 + below(4); count > 0; --count)
            forms += filledIn(mutations[below(mutations.size())]);
        return "(PROGN " + forms + " NIL)";
    }

private:
    std::size_t below(std::size_t limit) { return random_() % limit; }

    std::string filledIn(std::string form) {
        for (std::size_t at = form.find('@'); at != std::string::npos; at = form.find('@')) {
            const std::map<char, std::string> choices{{'L', "(CAR (NTH CELLS " + std::to_string(1 + below(16)) + "))"},
                                                      {'V', std::string("@") + "LSN"[below(3)]},
                                                      {'S', std::string("'") + "ABC"[below(3)]},
                                                      {'N', std::to_string(1 + below(4))},
                                                      {'F', "'F" + std::to_string(1 + below(2))}};
            form.replace(at, 2, choices.at(form[at + 1]));
        }
        return form;
    }

    std::mt19937 random_;
};

TEST(UndoProperty, EverythingComesBackAndGoesAgain) {
    constexpr int eventCount = 25;
    int successes = 0;
    for (unsigned seed = 1; seed <= 150; ++seed) {
        Lisp lisp;
        Programs programs(seed);
        ASSERT_EQ(lisp.submit(world).error, std::nullopt);
        ASSERT_EQ(lisp("(PROGN (SETQ START (SNAPSHOT)) NIL)"), "NIL");
        std::string transcript;
        for (int count = 0; count < eventCount; ++count) {
            const std::string input = programs.event();
            transcript += input + "\n";
            successes += lisp(input) == "NIL" ? 1 : 0;
        }
        const int last = lisp.submit("(PROGN (SETQ FINISH (SNAPSHOT)) NIL)").event;
        ASSERT_NE(lisp("(DIFFERING START)"), "0");
        const auto undoBackFrom = [&](int latest) {
            for (int event = latest; event > latest - eventCount; --event) lisp("UNDO " + std::to_string(event));
        };
        undoBackFrom(last - 1);
        ASSERT_EQ(lisp("(DIFFERING START)"), "0") << transcript;
        undoBackFrom(last + 1 + eventCount);
        ASSERT_EQ(lisp("(DIFFERING FINISH)"), "0") << transcript;
    }
    EXPECT_GT(successes, 150 * eventCount * 3 / 4) << "Most of the programs should run to their ends.";
}

}  // namespace
}  // namespace reprise
