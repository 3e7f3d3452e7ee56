{%- if interface.reset.is_some() %}
    .{{ interface.clock_name }}(clk),
{%- endif %}
{%- for pin in interface.inputs %}
    .{{ pin.name }}(inputs[{{ pin.bits.end - 1 }}:{{ pin.bits.start }}]),
{%- endfor %}
{%- for pin in interface.outputs %}
    .{{ pin.name }}(outputs[{{ pin.bits.end - 1 }}:{{ pin.bits.start }}]){% if !loop.last %},{% endif %}
{%- endfor -%}
