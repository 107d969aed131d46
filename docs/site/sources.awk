# Makes the comment that opens a header or an example the description of that file in Doxygen.
FNR == 1 { sub(/^\/\* /, "/** @file\n * ") }
{ print }
