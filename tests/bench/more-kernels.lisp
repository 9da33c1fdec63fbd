(* Six more kernels. more-kernels.l and more-kernels.cl hold the same for PicoLisp and Common Lisp.)
(RECORD POINT (X Y))
(DATATYPE BODY (PLACE SPEED HITS))
(DEFINEQ
(RUN.FLOATS NIL
  (PROG ((SUM 0.0) (STEP (QUOTIENT 1.0 3000000)) (X 0.0))
    (RPTQ 3000000 (PROGN (SETQ X (PLUS X STEP))
                         (SETQ SUM (PLUS SUM (QUOTIENT 4.0 (PLUS 1.0 (TIMES X X)))))))
    (RETURN (FIX (TIMES SUM STEP 10.0)))))
(RUN.STRINGS NIL
  (for I from 1 to 500000 bind LINE
       eachtime (SETQ LINE (CONCAT "item " I " of the list"))
       sum (COND ((STRPOS "77" LINE) (NCHARS (SUBSTRING LINE 6))) (T 0))))
(RUN.HASH NIL
  (PROG ((TABLE (HASHARRAY 100)) KEY)
    (for I from 1 to 3000000
         do (SETQ KEY (ADD1 (IREMAINDER (ITIMES I 7919) 50021)))
            (PUTHASH KEY (ADD1 (OR (GETHASH KEY TABLE) 0)) TABLE))
    (RETURN (GETHASH 1 TABLE))))
(ADVANCE (B)
  (replace PLACE of B with (create POINT X _ (PLUS (fetch X of (fetch PLACE of B)) (fetch SPEED of B))
                                         Y _ (fetch X of (fetch PLACE of B))))
  (replace HITS of B with (ADD1 (fetch HITS of B))))
(RUN.RECORDS NIL
  (for I from 1 to 300000 bind B
       eachtime (SETQ B (create BODY PLACE _ (create POINT X _ 0 Y _ 0) SPEED _ 2 HITS _ 0))
                (RPTQ 10 (ADVANCE B))
       sum (PLUS (fetch Y of (fetch PLACE of B)) (fetch HITS of B))))
(CHOOSE (NLAMBDA (TEST YES NO) (COND ((EVAL TEST) (EVAL YES)) (T (EVAL NO)))))
(RUN.NLAMBDA NIL
  (PROG ((TOTAL 0))
    (for I from 1 to 4000000 do (CHOOSE (ZEROP (LOGAND I 3)) (SETQ TOTAL (ADD1 TOTAL)) (SETQ TOTAL (PLUS TOTAL 2))))
    (RETURN TOTAL)))
(TWICE (N) (PLUS N N))
(RUN.EVAL NIL
  (PROG ((KEPT '(COND ((LESSP I 0) 0) (T (TWICE 1)))))
    (RETURN (for I from 1 to 2000000
                 sum (PLUS (EVAL KEPT) (EVAL (LIST 'TWICE (LIST 'DIFFERENCE 'I (SUB1 I))))))))))
STOP
