; A program that prints itself
; Try QUINE, then (EVAL QUINE), then (EQUAL QUINE (EVAL QUINE)).

(RPAQQ QUINE ((LAMBDA (X) (PRINT (LIST X (LIST 'QUOTE X)))) '(LAMBDA (X) (PRINT (LIST X (LIST 'QUOTE X))))))
