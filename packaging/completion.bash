# shellcheck shell=bash
# Completion of sigchain, for bash-completion. Verbs, options, models and settings all come from the program.

_sigchain_ask() {
    "$program" "$@" 2>/dev/null </dev/null
}

# Offers those lines of standard input that begin as the word being typed.
_sigchain_offer() {
    local word
    while IFS= read -r word; do
        [[ -n $word && $word == "$cur"* ]] && COMPREPLY+=("$word")
    done
}

_sigchain_models() {
    _sigchain_ask list | awk '/^[a-z]/ { print $1 }'
}

# Lists the catalogue's models on the line. A file is left out, since listing it would run its code.
_sigchain_descriptions() {
    local models word
    models=$(_sigchain_models)
    for word in "${words[@]:2}"; do
        [[ -n $word && $'\n'$models$'\n' == *$'\n'"$word"$'\n'* ]] && _sigchain_ask list "$word"
    done
}

# The names in the tables whose titles match $1, each followed by $2. filter.1..2 stands for two.
_sigchain_names() {
    _sigchain_descriptions | awk -v tables="^($1)" -v after="$2" '
        /^[^ ]/ { wanted = $0 ~ tables }
        !wanted || !/^  [^ ]/ || (after == "=" && $4 == "ro") { next }
        !match($1, /[0-9]+[.][.][0-9]+$/) { print $1 after; next }
        {
            split(substr($1, RSTART), ends, /[.][.]/)
            for (i = ends[1] + 0; i <= ends[2] + 0; i++)
                print substr($1, 1, RSTART - 1) i after
        }'
}

# Completes KEY=VALUE, with the keys of the tables that match $1.
_sigchain_pair() {
    if [[ $cur != *=* ]]; then
        _sigchain_offer < <(_sigchain_names "$1" =)
        compopt -o nospace
        return
    fi
    local key=${cur%%=*} range
    cur=${cur#*=}
    range=$(_sigchain_descriptions | KEY=$key awk '/^  [^ ]/ && $1 == ENVIRON["KEY"] { print $2; exit }')
    case $range in
    file) _filedir ;;
    *'|'*) _sigchain_offer <<<"${range//|/$'\n'}" ;;
    esac
}

# Completes the value of the option that this line of the help describes.
_sigchain_value() {
    local name value text
    read -r name value text <<<"$1"
    case $name:$value in
    *:KEY=*) _sigchain_pair 'Setting|Object' ;;
    *:PORT=*) _sigchain_pair Inputs ;;
    *:POINT | --probe:*) _sigchain_offer < <(_sigchain_names 'Inputs|Outputs|Object' '') ;;
    *:FILE* | *:PATH | *:PROGRAM) _filedir ;;
    *'|'*) _sigchain_offer <<<"${value//|/$'\n'}" ;;
    # The text may be a list of the choices: "a, b or c; by default d".
    *) _sigchain_offer < <(sed -nE 's/.*(:| as) //; s/,? or |; by default /, /g
        /^[a-z0-9_-]+(, [a-z0-9_-]+)+$/ s/, /\n/gp' <<<"$text") ;;
    esac
}

# Completes an operand, by the verb's line of usage.
_sigchain_operand() {
    local choices='([a-z0-9_]+[|][a-z0-9_|]+)'
    case $1 in
    *' A B '*) _filedir ;;
    *SCENARIO*) _filedir '@(c|cpp|cc|cxx|so|ini)' ;;
    *MODEL*) _filedir '@(c|cpp|cc|cxx|so)' ;;
    *PATH* | *FILE* | *RECORDING*) _filedir ;;
    esac
    if [[ $1 == *MODEL* || $1 == *' A B '* ]]; then
        _sigchain_offer < <(_sigchain_models)
    elif [[ $1 =~ $choices ]] && ((cword == 2)); then
        _sigchain_offer <<<"${BASH_REMATCH[1]//|/$'\n'}"
    fi
}

_sigchain() {
    local cur prev words cword program=${1/#\~\//$HOME/}
    _init_completion -n = || return
    if ((cword == 1)); then
        _sigchain_offer < <(_sigchain_ask --help | sed -n '/^Verbs:/,/^$/s/^  \([a-z][a-z]*\) .*/\1/p')
        [[ $cur != -* ]] || _sigchain_offer <<<$'--help\n--version'
        return 0
    fi

    # The second word may choose another verb, as in design pid.
    local verb=("${words[1]}") help option
    ((cword == 2)) || [[ ${words[2]} == -* ]] || verb+=("${words[2]}")
    help=$(_sigchain_ask "${verb[@]}" --help) || return 0
    if [[ $cur == -*=* ]]; then
        prev=${cur%%=*}
        cur=${cur#*=}
    fi
    option=$(NAME=$prev awk '/^  -[^ ]* [^ ]/ && $1 == ENVIRON["NAME"]' <<<"$help")
    if [[ -n $option ]]; then
        _sigchain_value "$option"
    elif [[ $cur == -* ]]; then
        _sigchain_offer < <(awk '/^  -/ { print $1 } END { print "--help" }' <<<"$help")
    else
        _sigchain_operand "${help%%$'\n'*}"
        ((cword > 2)) || _sigchain_offer < <(sed -n 's/^sigchain [a-z]* \([a-z_]*\) --help .*/\1/p' <<<"$help")
    fi
    return 0
}

complete -F _sigchain sigchain
