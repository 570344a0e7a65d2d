# shellcheck shell=bash
# Bash completion for vtft. Commands and options come from its own --help, so they cannot go stale.

_vtft_commands() {
    "$1" --help 2>/dev/null | sed -n 's/^  \([a-z]\{1,\}\)  .*/\1/p'
}

# Prints each of a command's options, followed by the placeholder of its argument if it has one.
_vtft_options() {
    "$1" "$2" --help 2>/dev/null |
        sed -n 's/^  \(-.,\|   \) \(--[a-z-]\{1,\}\( [A-Z][A-Z,]*\)\{0,1\}\).*/\2/p'
}

# Runs `vtft COMMAND --json` with the connection options that have been typed; prints the names.
_vtft_names() {
    local program=$1 i options=()
    shift
    for ((i = 1; i < ${#words[@]} - 2; i++)); do
        case ${words[i]} in
        --connect | --token-file | --ca) options+=("${words[i]}" "${words[i + 1]}") ;;
        esac
    done
    timeout 2 "$program" "$@" --json "${options[@]}" 2>/dev/null |
        grep -o '{"name":"[^"]*"' | cut -d '"' -f 4
}

_vtft_boards() {
    _vtft_names "$1" exec -- "$1" boards
}

_vtft_offer() {
    mapfile -t COMPREPLY < <(compgen "$@" -- "$current")
}

_vtft_offer_paths() {
    compopt -o filenames 2>/dev/null
    _vtft_offer "$@"
}

# Fails if the option takes no argument.
_vtft_offer_argument() {
    local program=$1 command=$2 option=${3/#-o/--output} placeholder
    placeholder=$(_vtft_options "$program" "$command" | awk -v o="$option" '$1 == o { print $2 }')
    case $option:$placeholder in
    *:) return 1 ;;
    --display:*) _vtft_offer -W "$(_vtft_names "$program" list)" ;;
    *:BOARD) _vtft_offer -W "$(_vtft_boards "$program")" ;;
    *:VIEW) _vtft_offer -W 'panel analog ram' ;;
    *:DIR) _vtft_offer_paths -d ;;
    *:SCRIPT) _vtft_offer_paths -o plusdirs -f -X '!*.vtft' ;;
    *:FILE | *:GOLDEN) _vtft_offer_paths -f ;;
    esac
    return 0
}

_vtft_offer_operand() {
    case $2 in
    help) _vtft_offer -W "$(_vtft_commands "$1")" ;;
    run) _vtft_offer_paths -o plusdirs -f -X '!*.vtft' ;;
    expect) _vtft_offer_paths -o plusdirs -f -X '!*.png' ;;
    save | load | import) _vtft_offer_paths -f ;;
    destroy) _vtft_offer -W "$(_vtft_names "$1" list)" ;;
    boards) _vtft_offer -W "$(_vtft_boards "$1")" ;;
    exec) _vtft_offer_paths -c -o plusdirs ;;
    esac
}

_vtft() {
    local program=$1 current=$2 words
    # COMP_WORDS is also split at colons, which addresses have.
    read -ra words <<<"${COMP_LINE:0:COMP_POINT}_"
    local command=${words[1]} previous=${words[${#words[@]} - 2]}
    COMPREPLY=()

    if ((${#words[@]} == 2)); then
        _vtft_offer -W "$(_vtft_commands "$program") help --help --version"
    elif [[ " ${words[*]} " == *" -- "* && $previous != -- ]]; then
        _vtft_offer_paths -f
    elif [[ $previous == -* ]] && _vtft_offer_argument "$program" "$command" "$previous"; then
        return
    elif [[ $current == -* ]]; then
        _vtft_offer -W "$(_vtft_options "$program" "$command" | cut -d ' ' -f 1)"
    else
        _vtft_offer_operand "$program" "$command"
    fi
}

complete -F _vtft vtft
