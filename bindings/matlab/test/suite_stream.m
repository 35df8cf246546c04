function tests = suite_stream()
% SUITE_STREAM  Live streams.
tests = named_tests(localfunctions());
end

function test_a_stream_gives_the_whole_records_answer()
y = sample_signal(900) * [1 -1];
options = {'Cutoff', 0.05, 'Sigma', 0.2, 'SampleRate', 2};
s = sparsefilt.Stream('tara', 2, options{:});
assert(s.channels == 2 && s.lag == 160 && s.opening > 160);
parts = cellfun(@(rows) s.push(y(rows, :)), {[], 1:7, 8:600, 601, 602:900});
parts(end + 1) = s.finish();
assert(isequal(diff([parts.offset, 900]), arrayfun(@(r) size(r.steps, 1), parts)));
whole = sparsefilt.tara(y, options{:});
expect_close(vertcat(parts.denoised), whole.denoised, 0.01, 'denoised');
events = vertcat(parts.events);
events = events(strcmp({events.kind}, 'step'));
assert(isequal([events.channel; events.start; events.time], [1 2; 451 451; 225 225]));
end

function test_a_lone_channel_takes_any_numbers()
y = round(100 * sample_signal(300));
parts = cellfun(@(block) push(sparsefilt.Stream('tvd', 1, 'Lag', 50), block), ...
                {y, int16(y), single(y), y'});
assert(iscolumn(parts(1).denoised) && numel(parts(1).denoised) >= 250 && isequal(parts.denoised));
end

function test_a_stream_refuses_and_goes_on()
expect_error(@() sparsefilt.Stream('patv'), 'whole record');
expect_error(@() sparsefilt.Stream('tvd', 0), 'channels');
expect_error(@() sparsefilt.Stream('tvd', 'Lag', 20), 'channels must be one real number');
s = sparsefilt.Stream('tvd', 1, 'Lag', 20);
expect_error(@() s.push(ones(5, 3)), '3 channels');
expect_error(@() s.push([1 Inf]), 'Inf');
expect_error(@() s.push(1i), 'complex');
s.push(1:4);
assert(numel(getfield(s.finish(), 'steps')) == 4);
expect_error(@() s.push(1), 'finished');
end

function test_a_dead_channel_is_reported_once()
s = sparsefilt.Stream('tvd', 1, 'Lag', 20, 'Sigma', 1);
printed = evalc('for k = 1:3, r = s.push(NaN(50, 1)); end');
assert(r.status ~= 0 && numel(strfind(printed, 'too few of its latest')) == 1);
end

function test_a_stream_lasts_as_long_as_its_last_handle()
s = sparsefilt.Stream('tvd', 1, 'Lag', 20);
twin = s;
s.push(1:5);
clear('s', 'sparsefilt_mex');
assert(mislocked('sparsefilt_mex') && numel(getfield(twin.finish(), 'steps')) == 5);
clear('twin');
assert(~mislocked('sparsefilt_mex'));
end

function test_a_part_is_drawn_at_its_offset()
window = figure('Visible', 'off');
closer = onCleanup(@() close(window));
s = sparsefilt.Stream('find_steps', 1, 'Lag', 60);
expect_error(@() sparsefilt.plot(s.push([])), 'no samples');
s.push(sample_levels());
r = s.finish();
panels = sparsefilt.plot(r);
expect_close(get(findobj(panels(end), 'Type', 'line'), 'XData'), r.offset + 1:300, 0, 'time');
end
