"""Write a checkpoint's network for tools/readermodel, or the small network that the Go tests compare with."""

import argparse
import json
from pathlib import Path

import torch
from torch import Tensor, nn

import alphabet
from network import HEIGHT, Network


def fold_norms(network: Network) -> None:
    """Fold each batch norm into the convolution before it."""
    network.eval()
    for i, name in enumerate(("conv2", "conv3", "conv4", "project")):
        norm = network.norms[i]
        assert isinstance(norm, nn.BatchNorm2d)
        setattr(network, name, nn.utils.fuse_conv_bn_eval(getattr(network, name), norm))
        network.norms[i] = nn.Identity()


def flattened(network: Network, gradient: bool = False) -> Tensor:
    """Return the weights, or their gradient, in the order of engine/reader/internal/network."""
    values = {name: p.grad if gradient else p.detach() for name, p in network.named_parameters()}
    named = {name: value for name, value in values.items() if value is not None}
    parts = []
    for conv in ("conv1", "conv2", "conv3", "conv4", "project"):
        parts += [named[f"{conv}.weight"].permute(2, 3, 1, 0), named[f"{conv}.bias"]]
    for lstm in ("lstm1", "lstm2"):
        for direction in ("l0", "l0_reverse"):
            bias = named[f"{lstm}.bias_ih_{direction}"]
            if not gradient:
                bias = bias + named[f"{lstm}.bias_hh_{direction}"]
            parts += [named[f"{lstm}.weight_ih_{direction}"].T, bias, named[f"{lstm}.weight_hh_{direction}"].T, torch.zeros_like(bias)]
    parts += [named["output.weight"].T, named["output.bias"]]
    return torch.cat([part.flatten() for part in parts])


def sizes(network: Network) -> dict[str, int | list[int]]:
    channels = [conv.out_channels for conv in (network.conv1, network.conv2, network.conv3)]
    width, hidden = network.lstm1.input_size, network.lstm1.hidden_size
    return {"channels": channels, "width": width, "hidden": hidden, "outputs": network.output.out_features}


def rounded(values: Tensor) -> list[float]:
    return [float(f"{v:.6g}") for v in values.flatten().tolist()]


def trained(checkpoint: Path) -> dict[str, object]:
    network = Network()
    network.load_state_dict(torch.load(checkpoint)["network"])
    fold_norms(network)
    return {"sizes": sizes(network), "alphabet": alphabet.ALPHABET[1:], "weights": rounded(flattened(network))}


def example() -> dict[str, object]:
    """Return a small random network with its scores and losses for three lines, and the gradient of their sum."""
    torch.manual_seed(1)
    network = Network((3, 4, 5), 6, 5, 7)
    fold_norms(network)
    network.requires_grad_()
    with torch.no_grad():
        for p in network.parameters():
            p *= 2.5
    lines = []
    targets: dict[int, list[int]] = {24: [1, 2], 48: [3, 3, 6, 1, 4], 12: []}  # by the line's width
    for width, target in targets.items():
        ink = torch.randint(0, 256, (1, 1, HEIGHT, width))
        scores, _ = network(ink / 255)
        loss = nn.functional.ctc_loss(scores.log_softmax(2), torch.tensor(target), [len(scores)], [len(target)], reduction="sum")
        loss.backward()
        lines.append({"width": width, "ink": ink.flatten().tolist(), "target": target, "scores": rounded(scores), "loss": loss.item()})
    return {"sizes": sizes(network), "weights": rounded(flattened(network)), "gradient": rounded(flattened(network, True)), "lines": lines}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("output", type=Path)
    parser.add_argument("--checkpoint", type=Path, help="without it, the tests' network is written")
    args = parser.parse_args()
    content = trained(args.checkpoint) if args.checkpoint else example()
    args.output.write_text(json.dumps(content, separators=(",", ":")) + "\n")


if __name__ == "__main__":
    main()
