; Symbolic differentiation
; Try (SIMPLIFY (DERIV '(PLUS (TIMES 3 (EXPT X 2)) (SIN X)) 'X)), and the same without SIMPLIFY.

(RECORD TERM (OPERATOR LEFT RIGHT))

(DEFINEQ
  (DERIV (LAMBDA (E VAR)
           (if (ATOM E)
             then (if (EQ E VAR) then 1 else 0)
             else (with TERM E
                    (SELECTQ OPERATOR
                      ((PLUS DIFFERENCE) (LIST OPERATOR (DERIV LEFT VAR) (DERIV RIGHT VAR)))
                      (TIMES `(PLUS (TIMES ,(DERIV LEFT VAR) ,RIGHT) (TIMES ,LEFT ,(DERIV RIGHT VAR))))
                      (EXPT `(TIMES (TIMES ,RIGHT (EXPT ,LEFT ,(SUB1 RIGHT))) ,(DERIV LEFT VAR)))
                      (SIN `(TIMES (COS ,LEFT) ,(DERIV LEFT VAR)))
                      (COS `(TIMES (TIMES -1 (SIN ,LEFT)) ,(DERIV LEFT VAR)))
                      (ERROR "There is no rule for" OPERATOR))))))
  (SIMPLIFY (LAMBDA (E)
              (COND ((ATOM E) E)
                    ((CDDR E) (COMBINE (CAR E) (SIMPLIFY (CADR E)) (SIMPLIFY (CADDR E))))
                    (T (LIST (CAR E) (SIMPLIFY (CADR E)))))))
  (COMBINE (LAMBDA (OP A B)
             (COND ((AND (NUMBERP A) (NUMBERP B)) (APPLY* OP A B))
                   ((AND (MEMB OP '(PLUS TIMES)) (NUMBERP B)) (COMBINE OP B A))
                   ((AND (EQ OP 'TIMES) (EQ A 0)) 0)
                   ((MEMBER (LIST OP A) '((PLUS 0) (TIMES 1))) B)
                   ((MEMBER (LIST OP B) '((DIFFERENCE 0) (EXPT 1))) A)
                   ((AND (EQ OP 'TIMES) (NUMBERP A) (EQ (CAR (LISTP B)) 'TIMES) (NUMBERP (CADR B)))
                    (COMBINE OP (TIMES A (CADR B)) (CADDR B)))
                   (T (LIST OP A B))))))
