# Completion for polytol. It reads the command's own help, so it knows the options of whichever version is run.
# shellcheck shell=bash

# Prints the first word of each entry in a help's lists with the given headings.
_polytol_listed() {
    sed -nE "/^($1):\$/,/^\$/s/^  ([^ ]+).*/\\1/p" <<<"$2"
}

_polytol_offer() {
    mapfile -t COMPREPLY < <(compgen "$@" -- "${COMP_WORDS[COMP_CWORD]}")
}

# Offering nothing leaves bash to complete a file's name.
_polytol() {
    local program=${COMP_WORDS[0]/#\~/$HOME} current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}
    local help line value=
    COMPREPLY=()
    if ((COMP_CWORD == 1)) || [[ $previous == help ]]; then
        _polytol_offer -W "$(_polytol_listed Commands "$("$program" --help 2>/dev/null)") --help --version"
        return
    fi
    help=$("$program" help "${COMP_WORDS[1]}" 2>/dev/null) || return
    while IFS= read -r line; do
        [[ $previous == -* && $line =~ ^"  $previous "([^ ]+) ]] && value=${BASH_REMATCH[1]}
    done <<<"$help"

    if [[ $value == DIR || $value == FOLDER ]]; then
        compopt -o filenames 2>/dev/null
        _polytol_offer -d
    elif [[ $value == [a-z]* ]]; then
        _polytol_offer -W "${value//|/ }"
    elif [[ -n $value ]]; then
        [[ $value == FILE* ]] || compopt +o default 2>/dev/null
    elif [[ $current == -* ]]; then
        _polytol_offer -W "$(_polytol_listed Options "$help")"
    elif ((COMP_CWORD == 2)); then
        _polytol_offer -W "$(_polytol_listed 'Kinds|Operations' "$help")"
    fi
    return 0
}

complete -o default -F _polytol polytol
