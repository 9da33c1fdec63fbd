; An evaluator with closures
; Try (CEVAL SCOPETEST NIL), and (CEVAL '(((LAMBDA (N) (LAMBDA (M) (PLUS N M))) 3) 4) NIL).

(TYPERECORD PROCEDURE (PARAMETERS CODE HOME))

(DEFINEQ
  (CEVAL (LAMBDA (E ENV)
           (COND ((OR (NUMBERP E) (MEMB E '(T NIL))) E)
                 ((ATOM E) (CDR (OR (ASSOC E ENV) (CONS E E))))
                 (T (SELECTQ (CAR E)
                      (QUOTE (CADR E))
                      (LAMBDA (create PROCEDURE PARAMETERS _ (CADR E) CODE _ (CADDR E) HOME _ ENV))
                      (COND (CEVAL (CADR (for CLAUSE in (CDR E) thereis (CEVAL (CAR CLAUSE) ENV))) ENV))
                      (CAPPLY (CEVAL (CAR E) ENV) (for X in (CDR E) collect (CEVAL X ENV))))))))
  (CAPPLY (LAMBDA (FN ARGS)
            (* ; "The body sees the environment in which the function was made.")
            (if (type? PROCEDURE FN)
              then (with PROCEDURE FN (CEVAL CODE (APPEND (for V in PARAMETERS as A in ARGS collect (CONS V A)) HOME)))
              else (APPLY FN ARGS)))))

(RPAQQ SCOPETEST ((LAMBDA (X) ((LAMBDA (GETX) ((LAMBDA (X) (GETX)) 'CALLER)) (LAMBDA NIL X))) 'DEFINER))
