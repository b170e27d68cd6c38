"""The reader's network and its loss. engine/reader runs the same network in Go."""

import torch
from torch import Tensor, nn
from torch.nn import functional

import alphabet

HEIGHT = 40  # of a line, in pixels
FRAME = 4  # pixels for each output


class Network(nn.Module):
    """Four convolutions, a projection and two bidirectional LSTMs."""

    def __init__(self, channels: tuple[int, ...] = (32, 64, 96), width: int = 224, hidden: int = 160, outputs: int = 0) -> None:
        super().__init__()
        first, second, third = channels
        outputs = outputs or len(alphabet.ALPHABET)
        self.conv1 = nn.Conv2d(1, first, 4, 2, 1)
        self.conv2 = nn.Conv2d(first, second, 3, 2, 1, bias=False)
        self.conv3 = nn.Conv2d(second, third, 3, (2, 1), 1, bias=False)
        self.conv4 = nn.Conv2d(third, third, 3, 1, 1, bias=False)
        self.project = nn.Conv2d(third, width, (HEIGHT // 8, 1), bias=False)
        self.norms = nn.ModuleList(nn.BatchNorm2d(n, momentum=0.02) for n in (second, third, third, width))
        self.lstm1 = nn.LSTM(width, hidden, bidirectional=True)
        self.lstm2 = nn.LSTM(2 * hidden, hidden, bidirectional=True)
        self.output = nn.Linear(2 * hidden, outputs)
        self.shortcut = nn.Linear(width, outputs)  # only for training: its loss teaches the convolutions directly

    def forward(self, ink: Tensor) -> tuple[Tensor, Tensor]:
        """Return the scores of the output and of the shortcut, by frame, line and character."""
        x = self.conv1(ink).relu_()
        x = self.norms[0](self.conv2(x)).relu_()
        x = self.norms[1](self.conv3(x)).relu_()
        x = self.norms[2](self.conv4(x)).relu_() + x
        x = self.norms[3](self.project(x)).relu_()
        frames = x.squeeze(2).permute(2, 0, 1).contiguous()
        first = self.lstm1(self.drop(frames))[0]
        second = self.lstm2(first)[0] + first
        return self.output(self.drop(second)), self.shortcut(frames)

    def drop(self, x: Tensor) -> Tensor:
        """Drop a tenth of the channels, the same ones all along a line."""
        return x * functional.dropout(torch.ones_like(x[:1]), 0.1, self.training)


MEMBERSHIP = alphabet.membership()


def line_losses(scores: Tensor, targets: list[list[int]]) -> Tensor:
    """Return each line's CTC loss, where a target may stand for several characters."""
    logs = scores.float().log_softmax(2)
    logs = torch.cat([logs, (logs.exp() @ MEMBERSHIP + 1e-30).log()], 2)
    flat = torch.tensor([t for line in targets for t in line], dtype=torch.long)
    lengths = [len(line) for line in targets]
    losses = functional.ctc_loss(logs, flat, [len(logs)] * len(targets), lengths, reduction="none", zero_infinity=True)
    # PyTorch's gradient has an extra exp(logs), which cancels only where the classes add up to 1.
    extra = logs.exp().sum((0, 2)) * (losses.detach() > 0)
    return losses - extra + extra.detach()
