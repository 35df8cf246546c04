classdef Sparsefilt < nirs.modules.AbstractModule
    % NIRS.MODULES.SPARSEFILT  Motion correction for the NIRS Brain AnalyzIR toolbox.
    %   It takes optical density or haemoglobin, and goes where TDDR would:
    %
    %       job = nirs.modules.OpticalDensity();
    %       job = nirs.modules.Sparsefilt(job);
    %       corrected = job.run(raw);
    %
    %   Put it before nirs.modules.Resample: it needs a rate of at least 1 Hz. A channel or a
    %   recording that cannot be corrected stays as it was, with a warning.
    %
    %   See also SPARSEFILT.CORRECT_MOTION.
    methods
        function obj = Sparsefilt(prevJob)
            obj.name = 'Sparsefilt Motion Correction';
            obj.citation = ['sparsefilt ' sparsefilt.version() ', correct_motion'];
            if nargin > 0
                obj.prevJob = prevJob;
            end
        end

        function data = runThis(~, data)
            for k = 1:numel(data)
                Y = data(k).data;
                name = sprintf('recording %d', k);
                data(k).data = sparsefilt.internal.correct_columns(Y, 1:size(Y, 2), data(k).Fs, name);
            end
        end
    end
end
