; The towers of Hanoi
; Try (HANOI 3 'A 'B 'C), which lists the moves, and trace it.

(DEFINEQ
  (HANOI (LAMBDA (N SOURCE SPARE GOAL)
           (AND (GREATERP N 0)
                (APPEND (HANOI (SUB1 N) SOURCE GOAL SPARE)
                        (LIST (LIST SOURCE GOAL))
                        (HANOI (SUB1 N) SPARE SOURCE GOAL))))))
