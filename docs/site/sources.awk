# Makes the comment that opens a header or an example the description of that file in Doxygen.
FNR == 1 { sub(/^\/\* /, "/** @file\n * ") }
# In the command that compiles an example, two hyphens must not become a dash.
/^ \*  +cc / { gsub(/--/, "\\--") }
{ print }
