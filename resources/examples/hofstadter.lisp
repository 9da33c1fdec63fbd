; Hofstadter's G and Q
; Try (for N to 17 collect (G N)), which is orderly, and the same with Q, which is not. Trace (Q 6).

(DEFINEQ
  (G (LAMBDA (N)
       (if (ZEROP N) then 0 else (DIFFERENCE N (G (G (SUB1 N)))))))
  (Q (LAMBDA (N)
       (if (LESSP N 3)
         then 1
         else (PLUS (Q (DIFFERENCE N (Q (SUB1 N))))
                    (Q (DIFFERENCE N (Q (DIFFERENCE N 2)))))))))
