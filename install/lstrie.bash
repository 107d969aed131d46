# shellcheck shell=bash
# Bash completion for lstrie(1).

_lstrie_options() {
    local target='--alphabet --output --threads --quiet'
    local query="--column --name-column $target"
    local site='--mismatches --gaps --edits --exact-start --exact-end'
    site+=' --degenerate --circular --unmasked --strand'
    local pattern="--pattern $site --pam --pam-before --drop-pam --il --enzyme --one-cut"
    case $1 in
    index) echo --output --label-files --files-from --sparse --collection --words --threads \
        --memory --alphabet --order --quiet ;;
    locate) echo "$pattern" --max-hits --format "$query" ;;
    count) echo "$pattern" --by-mismatches --by-genome "$query" ;;
    amplicon) echo --forward --reverse --max-length --anneal "$site" --format --by-genome "$query" ;;
    smem) echo --min-length --max-count --min-count --strand --format "$query" ;;
    mem) echo --min-length --unique --strand --format "$query" ;;
    kmers) echo --length --step --max-hits --strand "$query" ;;
    mappability) echo --length --mismatches --counts --bed --strand "$target" ;;
    watch) echo --min-length --window --memory --column --name-column --alphabet --output ;;
    shapes) echo --pattern --fixed --memory "$query" ;;
    blocks) echo --memory --output ;;
    extract) echo --bed --region-file --split --name --circular --reverse --line-length \
        --alphabet --output ;;
    stats) echo "$target" ;;
    check) echo --quiet ;;
    merge) echo --output --threads --memory --quiet ;;
    dot) echo --suffix-links --fast-links --alphabet --output ;;
    esac
}

# Prints the values that COMMAND's OPTION takes, if they can be listed. Fails if a file comes next.
_lstrie_values() {
    case $1:$2 in
    *:--alphabet) echo auto dna protein ;;
    *:--order) echo right-to-left left-to-right ;;
    mappability:--strand) echo both + ;;
    *:--strand) echo both + - ;;
    *:--unique) echo no ref both ;;
    locate:--format) echo bed tsv sam bam alignment pairwise ;;
    amplicon:--format) echo bed fasta ;;
    *:--enzyme) echo trypsin trypsin/p lys-c lys-c/p lys-n arg-c asp-n glu-c glu-c/de \
        chymotrypsin pepsin-a lysarginase cnbr v8-e v8-de asp-n-ambic trypchymo formic-acid \
        leukocyte-elastase 2-iodobenzoate alphalp peptidase-k hydroxylamine proline-endopeptidase \
        glutamyl-endopeptidase thermolysin no-cleavage unspecific-cleavage ;;
    amplicon:-[FR] | amplicon:--forward | amplicon:--reverse | *:--pam | *:--exact-* | *:--window | *:--fixed) ;;
    smem:--format) echo paf fastmap ;;
    mem:--format) echo paf mummer svg ;;
    *:-[klmnptw] | smem:-i | *:--max-* | *:--min-* | *:--*length) ;;
    *:--gaps | *:--edits | *:--anneal | *:--collection) ;;
    *:--threads | *:--memory | *:--pattern | *:--mismatches | *:--step | *:--sparse | *:--*column) ;;
    *) return 1 ;;
    esac
}

_lstrie() {
    local commands='index locate count amplicon smem mem kmers mappability watch shapes blocks
        extract stats check merge dot'
    local command=${COMP_WORDS[1]} word=${COMP_WORDS[COMP_CWORD]}
    local previous=${COMP_WORDS[COMP_CWORD - 1]} choices

    # Bash makes a word of the = in --format=sam.
    if [[ $word == = ]]; then
        word=
    elif [[ $previous == = ]]; then
        previous=${COMP_WORDS[COMP_CWORD - 2]}
    fi

    if ((COMP_CWORD == 1)); then
        choices="$commands help --help --version"
    elif [[ $command == help ]]; then
        choices=$commands
    elif choices=$(_lstrie_values "$command" "$previous"); then
        :
    elif [[ $word == -* ]]; then
        choices="$(_lstrie_options "$command") --help"
    else
        compopt -o default 2>/dev/null
        COMPREPLY=()
        return
    fi
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}

complete -F _lstrie lstrie
