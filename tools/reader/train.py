"""Train the built-in reader's network on one core. A run goes on from its checkpoint."""

import argparse
import random
import time
from pathlib import Path

import cv2
import torch
from rapidfuzz.distance import Levenshtein
from torch import Tensor

import alphabet
import damage
import lines
from network import Network, line_losses

RATE = 2.5e-3
SHORTCUT_SHARE = 0.3
SHORTCUT_UNTIL = 2000  # steps; it speeds up the start, and costs a tenth of the time
SAVE_EVERY = 250  # steps
MEASURE_EVERY = 1500
TRUSTED_FROM = 1500  # the step from which the network can tell that a text and its image disagree
DISAGREEMENT = 0.9  # loss for each character


class Optimiser:
    """Muon for the hidden matrices, which needs about half the steps of Adam, and Adam for the rest."""

    def __init__(self, network: Network) -> None:
        named = dict(network.named_parameters())
        hidden = {name for name, p in named.items() if p.dim() > 1 and name.split(".")[0] not in ("conv1", "output", "shortcut")}
        self.hidden = [named[name] for name in sorted(hidden)]
        # Muon takes only matrices, so it is given views of the convolutions.
        self.matrices = [p.detach().view(len(p), -1) for p in self.hidden]
        muon = torch.optim.Muon(self.matrices, RATE, weight_decay=0.06, adjust_lr_fn="match_rms_adamw")
        adam = torch.optim.AdamW([p for name, p in named.items() if name not in hidden], RATE, (0.9, 0.98), weight_decay=0.01)
        self.parts: list[torch.optim.Optimizer] = [muon, adam]

    def step(self, share: float) -> None:
        for matrix, p in zip(self.matrices, self.hidden):
            assert p.grad is not None
            matrix.grad = p.grad.reshape(len(p), -1)
        for part in self.parts:
            part.param_groups[0]["lr"] = RATE * share
            part.step()


def rate_share(step: int, steps: int) -> float:
    """Warm up, hold, and fall over the last 70% of the steps."""
    return min((step + 1) / 150, 1, 0.01 + (steps - step) / (0.7 * steps))


def loss_of(network: Network, batch: lines.Batch, step: int) -> Tensor:
    trusted = step > TRUSTED_FROM
    with torch.autocast("cpu", torch.bfloat16):
        scores, shortcut = network(batch.ink)
    losses = line_losses(scores, batch.targets)
    kept = torch.ones(len(losses))
    for i, line in enumerate(batch.lines):
        loss = float(losses[i].detach()) / (len(line.text) + 8)
        if trusted and loss > DISAGREEMENT and not batch.damaged[i] and line.kind == "scan":
            line.dropped = True
        if line.dropped or trusted and loss > 2 * DISAGREEMENT:
            kept[i] = 0
    if step < SHORTCUT_UNTIL:
        losses = losses + SHORTCUT_SHARE * line_losses(shortcut, batch.targets)
    return (losses * kept).sum() / 1000


@torch.no_grad()
def error_rate(network: Network, sample: list[lines.Line]) -> float:
    errors = characters = 0
    sample = sorted(sample, key=lambda line: line.pixels.shape[1])
    for start in range(0, len(sample), 16):
        some = sample[start : start + 16]
        with torch.autocast("cpu", torch.bfloat16):
            scores, _ = network(lines.tensor_of([damage.plain(line.ink(), line.squeeze()) for line in some]))
        for line, outputs in zip(some, scores.argmax(2).T.tolist()):
            truth = alphabet.fold(line.text)
            errors += Levenshtein.distance(alphabet.fold(alphabet.decode(outputs)), truth)
            characters += len(truth)
    return errors / characters


def measure(network: Network, held_out: list[lines.Line]) -> str:
    """Return the character error on a fixed sample of each kind of held-out line, without a language model."""
    network.eval()
    rates = []
    for group, kind in (("corpus", "scan"), ("corpus", "film"), ("sources", "scan")):
        among = [line for line in held_out if (line.group(), line.kind) == (group, kind)]
        sample = random.Random(0).choices(among, lines.weights_of(among), k=400)
        rates.append(f"{group} {kind} {error_rate(network, sample):.2%}")
    network.train()
    return ", ".join(rates)


def train(folder: Path, checkpoint: Path, steps: int) -> None:
    every = [line for line in lines.load(folder) if line.fits()]
    training = [line for line in every if not line.held_out]
    network = Network()
    optimiser = Optimiser(network)
    done = 0
    if checkpoint.exists():
        state = torch.load(checkpoint)
        done = state["step"]
        network.load_state_dict(state["network"])
        for part, saved in zip(optimiser.parts, state["optimiser"]):
            part.load_state_dict(saved)
    random.seed(done)
    loss_sum, seen, started = 0.0, 0, time.process_time()
    for step, batch in zip(range(done + 1, steps + 1), lines.batches(training)):
        batch.ink = batch.ink.contiguous(memory_format=torch.channels_last)
        loss = loss_of(network, batch, step)
        network.zero_grad()
        loss.backward()
        torch.nn.utils.clip_grad_norm_(network.parameters(), 1)
        optimiser.step(rate_share(step, steps))
        loss_sum += float(loss.detach())
        seen += len(batch.lines)
        if step % SAVE_EVERY == 0 or step == steps:
            state = {"step": step, "network": network.state_dict(), "optimiser": [part.state_dict() for part in optimiser.parts]}
            torch.save(state, checkpoint.with_suffix(".part"))
            checkpoint.with_suffix(".part").replace(checkpoint)
            dropped, seconds = sum(line.dropped for line in training), time.process_time() - started
            print(f"step {step}: loss {loss_sum / SAVE_EVERY:.3f}, {seen} lines in {seconds:.0f} s, {dropped} dropped", flush=True)
            loss_sum, seen, started = 0.0, 0, time.process_time()
        if step % MEASURE_EVERY == 0 or step == steps:
            print(f"step {step}: {measure(network, [line for line in every if line.held_out])}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("lines", type=Path, help="the folder that tools/readerlines filled")
    parser.add_argument("checkpoint", type=Path)
    parser.add_argument("--steps", type=int, default=14000)
    args = parser.parse_args()
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    torch.manual_seed(0)
    cv2.setNumThreads(1)
    train(args.lines, args.checkpoint, args.steps)


if __name__ == "__main__":
    main()
