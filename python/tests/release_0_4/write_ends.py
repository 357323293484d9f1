"""Writes `ends.jsonl`. It needs release 0.4.0, whose pickles the tests must be able to open.

Each line is one frame. `packets` has what was sent, received and echoed, and `saved` has both ends
as they were pickled before some of the packets, and after the last.
"""

import base64
import json
import pickle
from pathlib import Path

import numpy as np
import spmtop

LINK = {"k": 24, "check_bits": 32, "scramble": True, "round_trip": 2}
# Each code, and whether its sender is given digits.
CASES = [
    (spmtop.Code(k=16, p=0.16, round_trip=3, check_bits=8, scramble=True), False),
    (spmtop.Code(k=8, p=0.16), False),
    (spmtop.Code(prior=[3, 1, 0, 2], p=0.16), False),
    (spmtop.SoftCode(k=24), False),
    (spmtop.SoftCode(k=8, epsilon=1e-12, llr_step=4), False),
    (spmtop.SoftCode(k=16, epsilon=1e-9, max_length=40, trust=0.7), False),
    (spmtop.SoftCode(k=3, epsilon=1e-12, slot=8, echo_levels=3), False),
    (spmtop.SoftCode(**LINK, echo_levels=2), False),
    (spmtop.SoftCode(**LINK, echo_levels=3), True),
    (spmtop.SoftCode(**LINK, echo_levels=7, slot=4), False),
    (spmtop.SoftCode(**LINK, echo_levels=7, slot=16), True),
]


def llrs_of(packet, random):
    """Gaussian at 0 dB, with a few erasures and a few certain symbols."""
    signs = 1.0 - 2.0 * packet
    llrs, kinds = (2 * random.normal(signs)).round(2), random.random(packet.size)
    return np.select([kinds < 0.08, kinds < 0.1], [0.0, np.inf * signs], llrs)


def frame(code, by_digits, random):
    is_soft, key = isinstance(code, spmtop.SoftCode), int(random.integers(2**63))
    message = 3 if code.k == 2 else random.integers(2, size=code.k)
    encoder, decoder = code.encoder(message, key=key), code.decoder(key=key)
    packets, saved = [], []
    while True:
        ends = base64.b64encode(pickle.dumps((encoder, decoder))).decode()
        guess = decoder.best_guess()
        state = [repr(encoder), repr(decoder), guess.to_bytes().hex(), guess.error_probability]
        saved.append({"rounds": len(packets), "pickle": ends, "state": state})
        if (packet := encoder.packet()) is None:
            break
        llrs = llrs_of(packet, random)
        received = llrs.tolist() if is_soft else (llrs < 0).astype(int).tolist()
        echo = decoder.receive(received)
        if by_digits:
            encoder.feed_back_digits(decoder.last_digits)
        else:
            encoder.feed_back(echo or received)
        sent = "".join(map(str, packet))
        packets.append({"sent": sent, "received": received, "echo": echo and echo.hex()})
    kept = sorted({0, 1, len(packets) // 2, len(packets) - 1, len(packets)})
    return {"by_digits": by_digits, "packets": packets, "saved": [saved[at] for at in kept]}


assert spmtop.__version__ == "0.4.0"
random = np.random.default_rng(1)
lines = [json.dumps(frame(*case, random), separators=(",", ":")) + "\n" for case in CASES]
Path(__file__).with_name("ends.jsonl").write_text("".join(lines))
