"""The `venue completion` command. Its script holds every word, so that pressing Tab starts no Python."""

import shlex
from collections.abc import Iterator
from enum import Enum
from typing import Any, get_args

import typer
from typer.core import TyperGroup

# The names of the variables avoid those that zsh reserves, such as `path` and `words`.
_SCRIPT = """\
# Completion of `venue`, for bash and zsh. Write it again with `venue completion` after an upgrade.
if [ -n "${ZSH_VERSION-}" ]; then
    autoload -Uz compinit bashcompinit
    command -v compdef >/dev/null || compinit
    bashcompinit
fi

_venue_offers() {
    case "$1" in
%s
        *) return 1 ;;
    esac
}

_venue_complete() {
    local named=venue offers= prefix= index=1 typed="${COMP_WORDS[COMP_CWORD]}" before="${COMP_WORDS[COMP_CWORD-1]}"
    while [ "$index" -lt "$COMP_CWORD" ] && [[ "${COMP_WORDS[index]}" != -* ]]; do
        _venue_offers "$named ${COMP_WORDS[index]}" || break
        named="$named ${COMP_WORDS[index]}"
        index=$((index + 1))
    done
    # bash splits --format=csv into three words, and zsh leaves it as one.
    case "$typed" in --*=*) before="${typed%%%%=*}" prefix="${typed%%%%=*}=" typed="${typed#*=}" ;; esac
    if [ "$typed" = = ]; then typed=; elif [ "$before" = = ]; then before="${COMP_WORDS[COMP_CWORD-2]}"; fi
    if [[ "$before" != --* ]] || ! _venue_offers "$named $before"; then
        case "$typed" in
            -*) _venue_offers "$named -" ;;
            *) _venue_offers "$named" ;;
        esac
    fi
    COMPREPLY=($(compgen -P "$prefix" -W "$offers" -- "$typed"))
}

complete -o default -F _venue_complete venue"""


def completion(context: typer.Context) -> None:
    """Print a script that completes commands, options and choices in bash and zsh.

    Save it with `venue completion > ~/.venue-completion`, and add `. ~/.venue-completion` to ~/.bashrc or ~/.zshrc.
    """
    cases = (
        f"        {shlex.quote(typed)}) offers={shlex.quote(' '.join(offers))} ;;"
        for typed, offers in _offers(context, context.find_root().command, "venue")
    )
    typer.echo(_SCRIPT % "\n".join(cases))


def _offers(context: typer.Context, command: Any, name: str) -> Iterator[tuple[str, list[str]]]:
    """Yield what may follow a command, each of its options, and a hyphen. With no offer, the shell offers files."""
    options = [each for each in command.params if each.param_type_name == "option"]
    yield f"{name} -", [*(flag for each in options for flag in (*each.opts, *each.secondary_opts)), "--help"]
    for option in options:
        if not option.is_flag:
            yield f"{name} {option.opts[0]}", _choices(option)
    if isinstance(command, TyperGroup):
        words = command.list_commands(context)
        yield name, words
        for word in words:
            yield from _offers(context, command.get_command(context, word), f"{name} {word}")
    else:
        yield name, [choice for each in command.params if each not in options for choice in _choices(each)]


def _choices(parameter: Any) -> list[str]:
    if parameter.metavar == "RULEBOOK":
        from venue import rulebooks

        return list(rulebooks.shipped_names())
    return _values_of(parameter.type_descriptor.annotation)


def _values_of(annotation: Any) -> list[str]:
    if isinstance(annotation, type) and issubclass(annotation, Enum):
        return [str(each.value) for each in annotation]
    return [value for inner in get_args(annotation) for value in _values_of(inner)]
