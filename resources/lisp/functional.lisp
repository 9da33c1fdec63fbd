; Functions as data. The functions that are made here take their arguments through variables that start with \,
; so that they hide none of the user's.

"Functions as data"

(CLOSURE LAMBDA (VARS FN) "A function like FN that keeps those variables, from call to call too."
  (COND (VARS (\FUNARG FN VARS)) (T FN)))

(LABEL TRANSLATION (NAME FN) "The function FN, which calls itself NAME."
  `(LET ((,NAME (FUNCTION ,(\RENAMED FN (LIST (LIST NAME (LIST 'PROGN NAME) NAME)))))) (CLOSURE '(,NAME) ,NAME)))

; Each entry of CHANGES is (name new-operator new-form-for-the-function).
(\RENAMED LAMBDA (FORM CHANGES) ""
  (COND ((OR (NLISTP FORM) (EQ (CAR FORM) 'QUOTE) (CDR (LAST FORM))) FORM)
        ((AND (EQ (CAR FORM) 'FUNCTION) (ASSOC (CADR FORM) CHANGES)) (CADDR (ASSOC (CADR FORM) CHANGES)))
        ((MEMB (CAR FORM) '(LAMBDA NLAMBDA))
         (LIST* (CAR FORM) (CADR FORM) (for PART in (CDDR FORM) collect (\RENAMED PART CHANGES))))
        (T (CONS (OR (CADR (ASSOC (CAR FORM) CHANGES)) (\RENAMED (CAR FORM) CHANGES))
                 (for PART in (CDR FORM) collect (\RENAMED PART CHANGES))))))

(MODULE NLAMBDA PARTS "(MODULE (export...) (name definition)...) is DEFINEQ, but each other function is called FIRST-EXPORT/name."
  (LET ((CHANGES (for ENTRY in (APPEND (CDR PARTS)) unless (MEMB (CAR ENTRY) (CAR PARTS))
                      collect (LET ((HIDDEN (PACK* (CAAR PARTS) "/" (CAR ENTRY))))
                                (LIST (CAR ENTRY) HIDDEN (LIST 'FUNCTION HIDDEN))))))
    (DEFINE (for ENTRY in (CDR PARTS)
                 collect (LIST (OR (CADR (ASSOC (CAR ENTRY) CHANGES)) (CAR ENTRY))
                               (\RENAMED (COND ((CDDR ENTRY) (CONS 'LAMBDA (CDR ENTRY))) (T (CADR ENTRY))) CHANGES))))
    (CAR PARTS)))

(\CALLVALUE LAMBDA (FN FORM) ""
  (LET ((TYPE (ARGTYPE (COND ((EQ (CAR (LISTP FN)) 'FUNARG) (CADR FN)) (T FN)))))
    (COND ((MEMB TYPE '(1 3)) (APPLY FN (CDR FORM)))
          ((OR TYPE (EQ (CAR (LISTP FN)) 'FUNARG))
           (APPLY FN (for ARGUMENT in (APPEND (CDR FORM)) collect (EVAL ARGUMENT))))
          (T (\NOTAFUNCTION (CAR FORM) FN)))))

(\SPREADING LAMBDA (FORM) ""
  (FACTS BUILDSCODE)
  `(LAMBDA \COUNT (LET ((\ARGS (\ALLARGS '\COUNT \COUNT))) ,FORM)))

(AS-EXPR LAMBDA (FN) "FN, with its arguments evaluated."
  (FACTS BUILDSCODE)
  (\SPREADING `(APPLY ',FN \ARGS)))
(AS-FEXPR LAMBDA (FN) "FN, with its arguments as they are written."
  (FACTS BUILDSCODE)
  `(NLAMBDA \ARGS (APPLY ',FN \ARGS)))

(AS-MACRO LAMBDA (FN) "A function that evaluates what FN makes of its unevaluated arguments."
  (FACTS BUILDSCODE)
  `(NLAMBDA \ARGS (EVAL (APPLY ',FN \ARGS))))

(AS-TRACED LAMBDA (FN NAME) "FN, printing the arguments and the value of each call."
  (FACTS BUILDSCODE)
  (\SPREADING `(\SHOWCALL ',FN ',(OR NAME (AND (LITATOM FN) FN) 'LAMBDA) \ARGS)))

(\SHOWCALL LAMBDA (FN NAME ARGS) ""
  (printout T .P2 (CONS NAME ARGS) T)
  (LET ((VALUE (APPLY FN ARGS)))
    (printout T .P2 (CONS NAME ARGS) " → " .P2 VALUE T)
    VALUE))

(COMPOSE LAMBDA FNS "The function that calls the last of these, and then each one before on the value."
  (FACTS BUILDSCODE)
  (for I from (SUB1 FNS) to 1 by -1 bind (FORM _ (COND ((ZEROP FNS) `(CAR \ARGS)) (T `(APPLY ',(ARG FNS FNS) \ARGS))))
       do (SETQ FORM `(APPLY* ',(ARG FNS I) ,FORM))
       finally (RETURN (\SPREADING FORM))))

(MAPPING LAMBDA (FN) "The function that gives the list of FN's value for each of its arguments."
  (FACTS BUILDSCODE)
  (\SPREADING `(MAPCAR \ARGS ',FN)))

(FOLDING LAMBDA (FN) "The function that joins its arguments, from the left, by FN."
  (FACTS BUILDSCODE)
  (\SPREADING `(\FOLD ',FN \ARGS)))

(\FOLD LAMBDA (FN ARGS) ""
  (for X in (CDR ARGS) bind (SOFAR _ (CAR ARGS)) do (SETQ SOFAR (APPLY* FN SOFAR X)) finally (RETURN SOFAR)))

(COMBINING LAMBDA FNS "The function that calls the first of these on what each of the others gives."
  (FACTS BUILDSCODE)
  (LET ((ALL (for I to FNS collect (ARG FNS I))))
    (\SPREADING `(APPLY* ',(CAR ALL) ,@(for FN in (CDR ALL) collect `(APPLY ',FN \ARGS))))))
