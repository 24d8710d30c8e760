/** The PyTorch code that trains on an exported schedule. The window and the manual both show it. */
export function samplerSnippet(file: string): string {
  return `import torch
from winnow_coresets.torch import ScheduleSampler, weighted_loss

schedule = ScheduleSampler(${JSON.stringify(file)})
loader = torch.utils.data.DataLoader(dataset, batch_sampler=schedule)
decay = torch.optim.lr_scheduler.LambdaLR(optimizer, schedule.rate)
for (x, y), weights in zip(loader, schedule.weights):  # one pass is the whole run
    optimizer.zero_grad()
    weighted_loss(model(x), y, weights).backward()
    optimizer.step()
    decay.step()`;
}
