function tests = suite_toolboxes()
% SUITE_TOOLBOXES  The Homer3 function and the AnalyzIR module, against stand-ins for their hosts.
tests = named_tests(localfunctions());
for k = 1:size(tests, 1)
    body = tests{k, 2};
    tests{k, 2} = @() with_hosts(body);
end
end

function with_hosts(body)
toolbox = fileparts(which('sparsefilt_build'));
folders = {fullfile(fileparts(mfilename('fullpath')), 'stand_ins'), ...
           fullfile(toolbox, 'homer3'), fullfile(toolbox, 'analyzir')};
addpath(folders{:});
leave = onCleanup(@() rmpath(folders{:}));
body();
end

function [Y, time, still] = recording(fs)
% Six channels that all shift half-way through.
n = 1200;
time = (0:n - 1)' / fs;
noise = sin((1:n)' .^ 2 * sqrt(2:7));
still = 0.01 * sin(0.5 * time + (1:6)) + 0.001 * noise;
Y = still + ((1:n)' > n / 2) * (0.3:0.1:0.8);
end

function Y = corrected(Y, fs)
r = sparsefilt.correct_motion(Y, fs);
Y = r.corrected;
end

function test_homer_takes_out_a_shift_and_keeps_the_type()
[Y, time, still] = recording(10);
for form = {time, single(time), [0; 0.1]}
    dod = hmrR_MotionCorrectSparsefilt(HomerBlock(single(Y), form{1}), [], [], 1);
    assert(isa(dod.values, 'single'));
    expect_close(double(dod.values), still, 0.05, 'the density');
    expect_close(double(dod.values), corrected(single(Y), 10), 1e-5, 'the density');
end
dod = hmrR_MotionCorrectSparsefilt(HomerBlock(Y, time), [], [], 0);
assert(isequal(dod.values, Y));
end

function test_homer_neither_uses_nor_changes_inactive_channels()
[Y, time] = recording(8);
block = HomerBlock(Y, time);
[manual, pruned] = deal(block.GetMeasList());
manual(2, 3) = 0;
pruned(6, 3) = 0;
dod = hmrR_MotionCorrectSparsefilt(block, {manual}, {flipud(pruned)}, 1);
Y(:, [1 3 4 5]) = corrected(Y(:, [1 3 4 5]), 8);
expect_close(dod.values, Y, 0, 'the density');
manual(:, 3) = 0;
dod = hmrR_MotionCorrectSparsefilt(block, {manual}, {[]}, 1);
expect_close(dod.values, Y, 0, 'the density with no active channel');
end

function blocks = two_blocks(Y, time, Z, other_time)
% Octave has no arrays of objects, so a struct array lends each handle's methods.
handles = {HomerBlock(Y, time), HomerBlock(Z, other_time)};
for k = 2:-1:1
    h = handles{k};
    blocks(k) = struct('GetDataTimeSeries', @() h.GetDataTimeSeries(), ...
                       'SetDataTimeSeries', @(values) h.SetDataTimeSeries(values), ...
                       'GetTime', @() h.GetTime(), 'GetMeasList', @() h.GetMeasList());
end
end

function test_homer_corrects_each_block_at_its_own_rate_and_passes_over_a_short_one()
[Y, time] = recording(8);
dod = hmrR_MotionCorrectSparsefilt(two_blocks(Y, time, -Y, 2 * time), [], [], 1);
expect_close(dod(1).GetDataTimeSeries(), corrected(Y, 8), 0, 'the first block');
expect_close(dod(2).GetDataTimeSeries(), corrected(-Y, 4), 0, 'the second block');
dod = two_blocks(Y, time, Y(1:9, :), time(1:9));
expect_shown(evalc('hmrR_MotionCorrectSparsefilt(dod, [], [], 1);'), 'block 2: left all .*short');
assert(isequal(dod(1).GetDataTimeSeries(), corrected(Y, 8)));
assert(isequal(dod(2).GetDataTimeSeries(), Y(1:9, :)));
end

function test_homer_header_agrees_with_the_function()
text = fileread(which('hmrR_MotionCorrectSparsefilt'));
found = regexp(text, '^% ([A-Z ]+):$', 'tokens', 'lineanchors');
sections = [found{:}];
assert(isequal(sections, {'SYNTAX', 'UI NAME', 'DESCRIPTION', 'INPUTS', 'OUTPUTS', ...
                          'USAGE OPTIONS', 'PARAMETERS', 'PREREQUISITES'}));
% Homer3 starts a section again at any line that has its name.
assert(all(cellfun(@(name) numel(strfind(text, name)), sections) == 1));
calls = regexp(text, '= hmrR_MotionCorrectSparsefilt\(([^)]*)\)', 'tokens');
assert(isequal(strrep([calls{:}], 'data_', ''), repmat({'dod, mlActMan, mlActAuto, turnon'}, 1, 3)));
end

function test_analyzir_corrects_each_recording_after_the_previous_job()
[Y, ~, still] = recording(10);
data = struct('data', {-Y, -Y(1:900, 1:4)}, 'Fs', {10, 5});
negate.run = @(given) struct('data', {-given(1).data, -given(2).data}, 'Fs', {given.Fs});
job = nirs.modules.Sparsefilt(negate);
assert(~isempty(job.name) && ~isempty(strfind(job.citation, sparsefilt.version())));
data = job.run(data);
expect_close(data(1).data, still, 0.05, 'the first recording');
expect_close(data(2).data, corrected(Y(1:900, 1:4), 5), 0, 'the second recording');
end

function expect_shown(shown, pattern)
assert(~isempty(regexp(shown, pattern, 'once')), '%s', shown);
end

function test_analyzir_goes_on_after_a_short_or_slow_recording()
Y = recording(10);
data = struct('data', {Y(1:9, :), Y, Y}, 'Fs', {10, 0.5, 10});
job = nirs.modules.Sparsefilt();
expect_shown(evalc('data = job.run(data);'), 'recording 1: left all .*short.*recording 2: left all .*0.5');
assert(isequal({data.data}, {Y(1:9, :), Y, corrected(Y, 10)}));
end

function test_a_zero_intensity_costs_no_channel()
[Y, time, still] = recording(10);
Y([1 70 71 1200], 3) = Inf;
block = HomerBlock(Y, time);
expect_shown(evalc('hmrR_MotionCorrectSparsefilt(block, [], [], 1);'), '4 infinite samples of the channels 3');
expect_close(block.values, still, 0.05, 'the density');
end

function test_a_dead_channel_stays_as_it_was_with_a_warning()
[Y, time] = recording(10);
Y(2:end, 3) = Inf;
block = HomerBlock(Y, time);
manual = block.GetMeasList();
manual(1, 3) = 0;
shown = evalc('hmrR_MotionCorrectSparsefilt(block, {manual}, [], 1);');
expect_shown(shown, 'channels 3 uncorrected');
assert(isempty(regexp(shown, 'channel 2|, 2\)', 'once')), '%s', shown);
assert(isequal(block.values(:, [1 3]), Y(:, [1 3])) && all(max(abs(block.values(:, [2 4:6]))) < 0.1));
[data, job] = deal(struct('data', Y(:, 3), 'Fs', 10), nirs.modules.Sparsefilt());
expect_shown(evalc('data = job.run(data);'), 'left all channels uncorrected');
assert(isequal(data.data, Y(:, 3)));
end

function test_motion_has_severities_and_figures()
r = sparsefilt.correct_motion(recording(10), 10);
own = r.events([r.events.channel] == 2);
assert(r.time_in_motion(2) == sum([own.stop] + 1 - [own.start]) / 1200 && max([own.severity]) > 1);
assert(all(r.variance_removed > 0.9 & r.motion_left >= 0 & r.motion_left < 0.5));
assert(~isfield(sparsefilt.remove_artifacts(recording(10), 10), 'motion_left'));
end
