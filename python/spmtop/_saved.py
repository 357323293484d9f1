"""What the pickle of an end holds.

| key | value |
|---|---|
| `version` | 1. Release 0.4.0 wrote none. |
| `code`, `key` | those of the frame |
| `message` | an encoder's bits, and `None` for a decoder |
| `packets` | all that the end has taken: bits, echoes or steps |
| `carry` | what a decoder's rounding has left over |
| `old_credit` | the same in a frame that release 0.4.0 began, and otherwise `None` |

In place of the last three, release 0.4.0 wrote a `history`. It is like `packets`, but has a soft
decoder's LLRs where that has their steps.
"""

from typing import Any

from spmtop import _native

_VERSION = 1
# The credit of that release's rounding at the start of a frame.
_FIRST_CREDIT = (1.0, 1.0)


def save(end: _native.Encoder | _native.Decoder, code: object) -> dict[str, Any]:
    state = {"version": _VERSION, "code": code, "key": end.key, "packets": end.history}
    if isinstance(end, _native.Encoder):
        return {**state, "message": end.message.tolist()}
    return {**state, "message": None, "carry": end.carry, "old_credit": end.old_credit}


def restore(state: dict[str, Any]) -> _native.Encoder | _native.Decoder:
    is_old = "version" not in state
    if not is_old and state["version"] != _VERSION:
        raise ValueError(
            f"pickle: this end has version {state['version']!r}, and spmtop {_native.VERSION} "
            f"reads up to version {_VERSION}; open it with the release that saved it"
        )
    code: _native.Code = state["code"]._native
    key, packets = {"key": state["key"]}, state["history" if is_old else "packets"]
    if state["message"] is not None:
        encoder = code.encoder(state["message"], key)
        encoder.replay(packets)
        return encoder

    decoder = code.decoder(key)
    if not code.is_soft:
        decoder.replay(packets)
    elif is_old:
        decoder.use_old_rounding(code, _FIRST_CREDIT)
        decoder.replay_llrs(packets)
    else:
        decoder.replay(packets)
        decoder.carry = state["carry"]
        if state["old_credit"] is not None:
            decoder.use_old_rounding(code, state["old_credit"])
    return decoder
