# Turns a page of Markdown as GitHub reads it into one for Doxygen, which needs a label on every
# heading that is linked to. "## Many threads" in bwa.md gets the label bwa--many-threads.

function stem(path) {
    sub(/bench\/README/, "bench", path)
    sub(/.*\//, "", path)
    sub(/\.md$/, "", path)
    return path == "README" ? "index" : tolower(path)
}

function label(heading) {
    heading = tolower(heading)
    sub(/^#+ /, "", heading)
    gsub(/ /, "-", heading)
    gsub(/[^a-z0-9_-]/, "", heading)
    return heading
}

# Where a link leads on the site, or "" if its file is not there.
function resolve(target,    parts) {
    if (target ~ /:/)
        return target
    if (target ~ /\.(svg|c|h)$/) {
        sub(/.*\//, "", target)
        return target ~ /\.svg$/ ? target : "@ref " target
    }
    if (target ~ /include\/lstrie$/)
        return "files.html"
    if (target !~ /(^|\.md)(#|$)/)
        return ""
    split(target, parts, "#")
    return "@ref " stem(parts[1] == "" ? FILENAME : parts[1]) (parts[2] == "" ? "" : "--" parts[2])
}

# Doxygen takes `...' for a quotation, unless the backticks are doubled. Outside them, it would turn
# the two hyphens of an option into a dash.
function protect(line,    parts, count, i, done) {
    count = split(line, parts, "`")
    for (i = 1; i <= count; i++)
        if (i % 2 == 1) {
            gsub(/ --[a-z]/, "\001&", parts[i])
            gsub(/\001 /, " \\", parts[i])
            done = done parts[i]
        } else {
            done = done (index(parts[i], "'") ? "``" parts[i] "``" : "`" parts[i] "`")
        }
    return done
}

/^```/ { fenced = !fenced; print "```"; next }
fenced { print; next }

/^#+ / {
    name = stem(FILENAME) (FNR == 1 ? "" : "--" label($0))
    gsub(/`/, "")
    print $0 (FNR == 1 && name == "index" ? "" : " {#" name "}")
    next
}

{
    for (done = ""; match($0, /\[[^][]*\]\([^)]*\)/); $0 = rest) {
        done = done substr($0, 1, RSTART - 1)
        link = substr($0, RSTART + 1, RLENGTH - 2)
        rest = substr($0, RSTART + RLENGTH)
        words = substr(link, 1, index(link, "](") - 1)
        target = resolve(substr(link, length(words) + 3))
        if (target ~ /^@/)
            gsub(/`/, "", words)
        done = done (target == "" ? words : "[" words "](" target ")")
    }
    print protect(done $0)
}
