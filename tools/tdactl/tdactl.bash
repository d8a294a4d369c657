# Bash completion for tdactl. It gets the candidates from 'tdactl --complete'.
# shellcheck shell=bash

_tdactl() {
    local words=() word glue='' whole typed=${COMP_WORDS[COMP_CWORD]}
    COMPREPLY=()

    # Bash splits words at = and :, so join them again.
    for word in "${COMP_WORDS[@]:1:COMP_CWORD}"; do
        if [[ ${#words[@]} -gt 0 && ($word == [=:] || (-n $glue && -n $word)) ]]; then
            words[-1]+=$word
        else
            words+=("$word")
        fi
        glue=
        [[ $word != [=:] ]] || glue=yes
    done
    if [[ ${words[-1]} == --*=* ]]; then
        whole=${words[-1]}
        words[-1]=${whole%%=*}
        words+=("${whole#*=}")
    fi

    # Bash replaces only what follows the last = or :.
    whole=${words[-1]}
    [[ $typed != [=:] ]] || typed=
    while IFS= read -r word; do
        if [[ $word == '<files>' ]]; then
            compopt -o default 2>/dev/null
        else
            # Other users of the daemon can choose names, such as an alarm's, so quote them.
            printf -v word %q "${word:${#whole}-${#typed}}"
            COMPREPLY+=("$word")
        fi
    done < <("${COMP_WORDS[0]}" --complete "${words[@]}" 2>/dev/null)
}

complete -F _tdactl tdactl
