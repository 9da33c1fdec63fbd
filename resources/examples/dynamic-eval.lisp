; An evaluator with dynamic scope
; Try (DEVAL SCOPETEST NIL). Then load the example CLOSURE-EVAL, which gives another answer.

(DEFINEQ
  (DEVAL (LAMBDA (E ENV)
           (COND ((OR (NUMBERP E) (MEMB E '(T NIL))) E)
                 ((ATOM E) (CDR (OR (ASSOC E ENV) (CONS E E))))
                 (T (SELECTQ (CAR E)
                      (QUOTE (CADR E))
                      (LAMBDA E)
                      (COND (DEVAL (CADR (for CLAUSE in (CDR E) thereis (DEVAL (CAR CLAUSE) ENV))) ENV))
                      (DAPPLY (DEVAL (CAR E) ENV) (for X in (CDR E) collect (DEVAL X ENV)) ENV))))))
  (DAPPLY (LAMBDA (FN ARGS ENV)
            (* ; "The body sees the environment of the caller. An unbound name is one of Interlisp's functions.")
            (if (ATOM FN)
              then (APPLY FN ARGS)
              else (DEVAL (CADDR FN) (APPEND (for V in (CADR FN) as A in ARGS collect (CONS V A)) ENV))))))

(RPAQQ SCOPETEST ((LAMBDA (X) ((LAMBDA (GETX) ((LAMBDA (X) (GETX)) 'CALLER)) (LAMBDA NIL X))) 'DEFINER))
