"""Convert a model with Llama's layout from safetensors to the GGUF that llama.cpp reads, with 8-bit weights."""

import json
import sys
from pathlib import Path

import gguf
import numpy as np

FILES = ("config.json", "tokenizer.json", "tokenizer_config.json", "model.safetensors")


def tensors(path):
    """Each name with its values. They are stored as bfloat16, which is the upper half of a float32."""
    stored = np.memmap(path, np.uint8, "r")
    start = 8 + int.from_bytes(stored[:8].tobytes(), "little")
    for name, entry in json.loads(stored[8:start].tobytes()).items():
        if "data_offsets" in entry:
            assert entry["dtype"] == "BF16", f"{name} is {entry['dtype']}"
            halves = stored[start:][slice(*entry["data_offsets"])].view(np.uint16)
            yield name, np.array(halves.astype(np.uint32) << 16).view(np.float32).reshape(entry["shape"])


def add_vocabulary(writer, tokenizer, config):
    tokens = sorted(tokenizer["model"]["vocab"], key=tokenizer["model"]["vocab"].get)
    controls = {token["content"] for token in tokenizer["added_tokens"]}
    writer.add_tokenizer_model("gpt2")
    writer.add_tokenizer_pre("smollm")
    writer.add_token_list(tokens)
    writer.add_token_types([gguf.TokenType.CONTROL if t in controls else gguf.TokenType.NORMAL for t in tokens])
    writer.add_token_merges(
        [pair if isinstance(pair, str) else " ".join(pair) for pair in tokenizer["model"]["merges"]]
    )
    writer.add_bos_token_id(config["bos_token_id"])
    writer.add_eos_token_id(config["eos_token_id"])
    writer.add_add_bos_token(False)


def convert(folder, target):
    config, tokenizer, chat = (json.loads((folder / name).read_text("utf-8")) for name in FILES[:3])
    heads = {"q_proj": config["num_attention_heads"], "k_proj": config["num_key_value_heads"]}
    writer = gguf.GGUFWriter(target, "llama")
    for add, value in (
        (writer.add_block_count, config["num_hidden_layers"]),
        (writer.add_context_length, config["max_position_embeddings"]),
        (writer.add_embedding_length, config["hidden_size"]),
        (writer.add_feed_forward_length, config["intermediate_size"]),
        (writer.add_head_count, heads["q_proj"]),
        (writer.add_head_count_kv, heads["k_proj"]),
        (writer.add_rope_freq_base, config["rope_theta"]),
        (writer.add_rope_dimension_count, config["hidden_size"] // heads["q_proj"]),
        (writer.add_layer_norm_rms_eps, config["rms_norm_eps"]),
        (writer.add_chat_template, chat["chat_template"]),
    ):
        add(value)
    add_vocabulary(writer, tokenizer, config)
    names, eight_bits = (
        gguf.get_tensor_name_map(gguf.MODEL_ARCH.LLAMA, config["num_hidden_layers"]),
        gguf.GGMLQuantizationType.Q8_0,
    )
    for name, values in tensors(folder / FILES[3]):
        if count := heads.get(name.split(".")[-2]):  # llama.cpp rotates neighbouring rows, and not a head's two halves.
            values = values.reshape(count, 2, -1, values.shape[1]).swapaxes(1, 2).reshape(values.shape)
        own = names.get_name(name, try_suffixes=(".weight",))
        if values.ndim == 1:
            writer.add_tensor(own, values)
        else:
            writer.add_tensor(own, gguf.quants.quantize(values, eight_bits), raw_dtype=eight_bits)
    writer.write_header_to_file()
    writer.write_kv_data_to_file()
    writer.write_tensors_to_file()
    writer.close()


if __name__ == "__main__":
    convert(Path(sys.argv[1]), sys.argv[2])
